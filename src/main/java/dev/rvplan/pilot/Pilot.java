package dev.rvplan.pilot;

import dev.rvplan.common.Api;
import dev.rvplan.common.Internal;
import dev.rvplan.common.Warning;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The counts that a pilot comes down to. Make one from your own spectra with {@link #of}.
 *
 * @param cohorts the cohorts, cases before controls
 * @param pooled cases and controls counted as one, where both came from the same variant records
 * @param joint the rare cells of their joint spectrum
 * @param records how many records were read, and how many each rule skipped
 * @param regions the study's regions, if it has any
 * @param stages the stages that were joined to make this pilot, if any
 * @param warnings what was odd about the files
 */
@Api
public record Pilot(
    @Internal List<Cohort> cohorts,
    @Internal @Nullable Cohort pooled,
    @Internal List<JointCell> joint,
    SortedMap<String, Long> records,
    @Internal List<RegionCount> regions,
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
        List.of(),
        List.of(),
        List.of());
  }

  /** Each cohort's k-ton spectrum. */
  public List<Spectrum> spectra() {
    return cohorts.stream().map(Cohort::spectrum).toList();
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
  public Pilot withCohorts(List<Cohort> others) {
    return new Pilot(others, pooled, joint, records, regions, stages, warnings);
  }

  @Internal
  public Pilot withRegions(List<RegionCount> others) {
    return new Pilot(cohorts, pooled, joint, records, others, stages, warnings);
  }

  @Internal
  public Pilot withStages(List<StageCount> others) {
    return new Pilot(cohorts, pooled, joint, records, regions, others, warnings);
  }

  @Internal
  public Pilot withWarnings(List<Warning> others) {
    return new Pilot(cohorts, pooled, joint, records, regions, stages, others);
  }
}
