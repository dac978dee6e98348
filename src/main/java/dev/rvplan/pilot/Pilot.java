package dev.rvplan.pilot;

import dev.rvplan.common.Api;
import dev.rvplan.common.Internal;
import dev.rvplan.common.Warning;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The counts that a pilot comes down to. Make one from your own spectra with {@link #of}.
 *
 * @param cohorts the cohorts, cases before controls
 * @param pooled cases and controls counted as one, where both came from the same variant records;
 *     or all cohorts, where they are ancestries
 * @param joint the rare cells of their joint spectrum
 * @param records how many records were read, and how many each rule skipped
 * @param genes the study's regions, masks and reference, if it has any
 * @param stages the stages that were joined to make this pilot, if any
 * @param warnings what was odd about the files
 */
@Api
public record Pilot(
    @Internal List<Cohort> cohorts,
    @Internal @Nullable Cohort pooled,
    @Internal List<JointCell> joint,
    SortedMap<String, Long> records,
    @Internal GeneCounts genes,
    @Internal List<StageCount> stages,
    List<Warning> warnings)
    implements Serializable {
  @Internal
  public Pilot {
    cohorts = List.copyOf(cohorts);
    warnings = List.copyOf(warnings);
  }

  /**
   * A pilot known by its spectra. Name them {@code cases} and {@code controls} to design a study.
   */
  public static Pilot of(Spectrum... spectra) {
    return new Pilot(
        Arrays.stream(spectra).map(Cohort::of).toList(),
        null,
        List.of(),
        new TreeMap<>(),
        GeneCounts.NONE,
        List.of(),
        List.of());
  }

  /** Each cohort's k-ton spectrum. */
  public List<Spectrum> spectra() {
    return cohorts.stream().map(Cohort::spectrum).toList();
  }

  /** The controls' spectrum in each of a study's masks. */
  public Map<String, Spectrum> masks() {
    Map<String, Spectrum> spectra = new LinkedHashMap<>();
    genes.masks().forEach(mask -> spectra.put(mask.name(), mask.controls().spectrum()));
    return spectra;
  }

  @Internal
  public Optional<Cohort> cohort(String name) {
    return cohorts.stream().filter(cohort -> cohort.name().equals(name)).findFirst();
  }

  /** The cohort that stands for the whole pilot: both arms pooled, or else the first. */
  @Internal
  public Cohort whole() {
    return pooled != null ? pooled : cohorts.get(0);
  }

  @Internal
  public List<RegionCount> regions() {
    return genes.regions();
  }

  @Internal
  public Pilot withCohorts(List<Cohort> others) {
    return new Pilot(others, pooled, joint, records, genes, stages, warnings);
  }

  @Internal
  public Pilot withGenes(GeneCounts others) {
    return new Pilot(cohorts, pooled, joint, records, others, stages, warnings);
  }

  @Internal
  public Pilot withStages(List<StageCount> others) {
    return new Pilot(cohorts, pooled, joint, records, genes, others, warnings);
  }

  @Internal
  public Pilot withWarnings(List<Warning> others) {
    return new Pilot(cohorts, pooled, joint, records, genes, stages, others);
  }
}
