package dev.rvplan.ingest.assemble;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.ingest.PilotFiles;
import dev.rvplan.ingest.PilotSource;
import dev.rvplan.ingest.samples.Roster;
import dev.rvplan.ingest.scan.FilterOutcome;
import dev.rvplan.ingest.scan.Measure;
import dev.rvplan.ingest.scan.StructureWatch;
import dev.rvplan.ingest.scan.Tally;
import dev.rvplan.model.Arm;
import dev.rvplan.numerics.Hypergeometric;
import dev.rvplan.pilot.AlleleCountBins;
import dev.rvplan.pilot.Cohort;
import dev.rvplan.pilot.GeneCounts;
import dev.rvplan.pilot.JointCell;
import dev.rvplan.pilot.People;
import dev.rvplan.pilot.Pilot;
import dev.rvplan.pilot.ReadDepth;
import dev.rvplan.pilot.Spectrum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Turns a finished tally into a {@link Pilot}. */
public final class PilotAssembly {
  /**
   * Merged single-sample files have a few reference calls, from split records and from callers that
   * list some. With fewer than this share of the non-carriers called, a pilot is taken to be one.
   */
  private static final double MERGED_REFERENCE_SHARE = 0.05;

  private static final double MOSTLY_MISSING = 0.5;

  /** With fewer variants or chromosomes than these, most ALT alleles can be major by chance. */
  private static final int FEW_VARIANTS = 3;

  private static final int FEW_DRAWS = 8;

  private final Roster roster;
  private final PilotSource source;
  private final Tally tally;
  private final int[] sizes;
  private final List<Warning> warnings = new ArrayList<>();

  /** The tally's keys in order, so that each measure's keys for one cohort are a run of them. */
  private final long[] keys;

  /** Null unless people were counted. */
  private final @Nullable PeopleAssembly people;

  public PilotAssembly(Roster roster, PilotSource source, Tally tally) {
    this.roster = roster;
    this.source = source;
    this.tally = tally;
    sizes = roster.sizes();
    keys = tally.counts.keys();
    people = source.detailed() ? new PeopleAssembly(roster, tally.carriers) : null;
  }

  /** The pilot; with its genes, if the files that tell of them are given. */
  public Pilot build(@Nullable PilotFiles files, List<Warning> earlier) {
    warnings.addAll(earlier);

    boolean noReference = isMerged();
    List<Cohort> cohorts = new ArrayList<>();
    for (int index = 0; index < sizes.length; index++) {
      cohorts.add(
          cohort(index, roster.cohorts().get(index), draws(index), sizes[index], noReference));
    }
    Cohort pooled = null;
    List<JointCell> joint = new ArrayList<>();
    if (roster.paired() && source.detailed() && source.rules().project() == 0) {
      pooled =
          cohort(
              Roster.BOTH_ARMS,
              Cohort.POOLED,
              draws(0) + draws(1),
              sizes[0] + sizes[1],
              noReference);
      shareCallRate(pooled, cohorts);
      keysOf(Measure.JOINT, 0)
          .forEach(
              key ->
                  joint.add(
                      new JointCell(
                          Measure.first(key), Measure.second(key), tally.counts.get(key))));
    }
    if (roster.cohortsAreAncestries()) {
      pooled = SharingAssembly.pooled(roster, tally.counts, this::keysOf, cohorts);
    } else {
      cohorts.set(roster.controls(), withSharing(0, cohorts.get(roster.controls())));
    }
    SortedMap<String, Long> records = new TreeMap<>();
    Arrays.stream(FilterOutcome.values())
        .forEach(outcome -> records.put(outcome.key(), tally.get(outcome)));
    warnOfOddities();
    if (files != null) {
      warnings.addAll(
          people == null || source.rules().project() > 0 ? List.of() : people.outliers());
      SharingAssembly.armsDiffer(roster).ifPresent(warnings::add);
      warnings.addAll(noReference ? List.of() : StructureWatch.warnings(tally.counts));
    }
    if (!noReference) {
      warnOfCoding(cohorts);
    }
    return new Pilot(
        cohorts,
        pooled,
        joint,
        records,
        files == null ? GeneCounts.NONE : GeneAssembly.of(files, tally, masks(noReference)),
        List.of(),
        warnings.stream().distinct().toList());
  }

  private List<Cohort> masks(boolean noReference) {
    int controls = roster.controls();
    return IntStream.range(0, source.masks().size())
        .mapToObj(
            mask ->
                withSharing(
                    Measure.FIRST_MASK + mask,
                    cohort(
                        Measure.FIRST_MASK + mask,
                        Arm.CONTROLS.label(),
                        draws(controls),
                        sizes[controls],
                        noReference)))
        .toList();
  }

  private Cohort withSharing(int slot, Cohort cohort) {
    return cohort.with(SharingAssembly.of(roster, tally.counts, this::keysOf, slot, cohort));
  }

  /** Whether the missing calls are evidently reference calls that nobody wrote down. */
  private boolean isMerged() {
    long called = tally.counts.get(Measure.NON_CARRIERS.key(0, 0, 0));
    long missing = tally.counts.get(Measure.NON_CARRIERS.key(0, 1, 0));
    boolean merged = missing > 0 && called < MERGED_REFERENCE_SHARE * (called + missing);
    if (merged && source.rules().usesCalledChromosomes() && !source.rules().missingAsReference()) {
      throw BadInputException.at(
          source.files().get(0),
          "hardly any genotype is a reference call, as when single-sample files are merged, so"
              + " folding or projecting would go by the carriers alone; add --missing-as-reference"
              + " (pilot.missing_as_reference in a study)");
    }
    return merged;
  }

  /**
   * Divides the pooled call rate between the arms as the rare variants' calls are divided. That is
   * how their copies would divide with no effect, so missing calls cannot pass for an excess.
   */
  private void shareCallRate(Cohort pooled, List<Cohort> arms) {
    double[] shares =
        IntStream.range(0, 2)
            .mapToDouble(arm -> (double) tally.counts.get(Measure.CALLED_SHARE.key(arm, 0, 0)))
            .toArray();
    if (pooled.callRate() == 1 || shares[0] == 0 || shares[1] == 0) {
      return;
    }
    double[] rates =
        IntStream.range(0, 2)
            .mapToDouble(
                arm ->
                    pooled.callRate()
                        * pooled.spectrum().draws()
                        * shares[arm]
                        / (shares[0] + shares[1])
                        / arms.get(arm).spectrum().draws())
            .toArray();
    for (int index = 0; index < 2; index++) {
      arms.set(
          index,
          arms.get(index).withCallRate(rates[index] / Math.max(1, Math.max(rates[0], rates[1]))));
    }
  }

  private LongStream keysOf(Measure measure, int cohort) {
    int from = Arrays.binarySearch(keys, measure.key(cohort, 0, 0));
    int to = Arrays.binarySearch(keys, measure.key(cohort + 1, 0, 0));
    return Arrays.stream(keys, from < 0 ? -from - 1 : from, to < 0 ? -to - 1 : to);
  }

  /** People × ploidy. A haploid call in a diploid cohort is one call and one missing. */
  private int draws(int cohort) {
    int most =
        keysOf(Measure.CHROMOSOMES, cohort)
            .mapToInt(Measure::first)
            .max()
            .orElse(2 * sizes[cohort]);
    boolean diploid = keysOf(Measure.CHROMOSOMES, cohort).anyMatch(key -> Measure.second(key) == 1);
    return Math.max(1, Math.max(most, diploid ? 2 * sizes[cohort] : 0));
  }

  private Cohort cohort(int index, String name, int draws, int size, boolean noReference) {
    if (source.rules().project() > 0) {
      return Cohort.of(projected(index, name, draws));
    }
    SortedMap<Integer, Double> ktons = new TreeMap<>();
    keysOf(Measure.SPECTRUM, index)
        .forEach(key -> ktons.put(Measure.first(key), (double) tally.counts.get(key)));
    Spectrum spectrum =
        new Spectrum(name, draws, ktons, source.rules().fold() ? Math.max(1, draws / 2) : draws);
    double callRate = source.rules().missingAsReference() ? 1 : callRate(index, spectrum);
    if (noReference && callRate < 1) {
      callRate = 1;
      warnings.add(
          new Warning(
              "no-reference-calls",
              "Few or no genotypes are reference calls, as when single-sample files are merged, so"
                  + " missing calls were taken to be the reference, as with"
                  + " pilot.missing_as_reference. Sites that were not covered cannot be told apart;"
                  + " joint calling would settle it."));
    }
    return new Cohort(
        spectrum,
        size,
        callRate,
        depth(index),
        blocks(index),
        index < sizes.length && people != null ? people.of(index) : People.NONE,
        null);
  }

  /**
   * The mean call rate over all sites. Poorly called sites are less likely to show a variant at
   * all, by the factor rate^s, where s = singletons / variants is the slope of the discovery curve.
   * Each variant is weighted by the inverse of that.
   */
  private double callRate(int cohort, Spectrum spectrum) {
    double slope = spectrum.ktons(1) / Math.max(1, spectrum.variants());
    double sum = 0;
    double weights = 0;
    for (long key : keysOf(Measure.CALLED, cohort).toArray()) {
      double rate = (double) Measure.first(key) / spectrum.draws();
      double weight = tally.counts.get(key) * Math.pow(Math.max(rate, 0.1), -slope);
      sum += weight * rate;
      weights += weight;
    }
    return sum > 0 ? Math.min(1, sum / weights) : 1;
  }

  /** Variants with too few calls to project are dropped, as is usual, and the user is told. */
  private Spectrum projected(int cohort, String name, int draws) {
    int fewer = source.rules().project();
    if (fewer > draws) {
      throw new BadInputException(
          "cohort "
              + Words.quote(name)
              + " has "
              + draws
              + " draws, so it cannot be projected to "
              + fewer
              + "; project to fewer");
    }
    double[] ktons = new double[fewer + 1];
    long dropped = 0;
    for (long key :
        keysOf(Measure.CALLED, cohort).filter(key -> Measure.second(key) > 0).toArray()) {
      if (Measure.first(key) < fewer) {
        dropped += tally.counts.get(key);
      } else {
        Hypergeometric.spread(
            Measure.first(key), Measure.second(key), fewer, (double) tally.counts.get(key), ktons);
      }
    }
    if (dropped > 0) {
      warnings.add(
          new Warning(
              "projection-dropped",
              Words.count((double) dropped)
                  + " variants of "
                  + Words.quote(name)
                  + " have fewer than "
                  + fewer
                  + " called chromosomes and were left out, so forecasts cover only the"
                  + " better-called sites."));
    }
    Spectrum spectrum = Spectrum.from(name, ktons, fewer);
    return source.rules().fold() ? spectrum.folded() : spectrum;
  }

  private @Nullable ReadDepth depth(int cohort) {
    double[] moments = new double[3];
    for (int part : cohort < sizes.length ? new int[] {cohort} : new int[] {0, 1}) {
      Arrays.setAll(
          moments, power -> moments[power] + tally.counts.get(Measure.DEPTH.key(part, power, 0)));
    }
    double mean = moments[1] / moments[0];
    return moments[1] == 0 ? null : new ReadDepth(mean, moments[2] / moments[0] - mean * mean);
  }

  private List<List<Double>> blocks(int cohort) {
    return keysOf(Measure.BLOCK, cohort)
        .mapToInt(Measure::first)
        .distinct()
        .mapToObj(
            block ->
                IntStream.rangeClosed(0, AlleleCountBins.ALL)
                    .mapToObj(c -> (double) tally.counts.get(Measure.BLOCK.key(cohort, block, c)))
                    .toList())
        .toList();
  }

  /** Warns of genotypes that probably mean something other than they say. */
  private void warnOfCoding(List<Cohort> cohorts) {
    long counted = tally.get(FilterOutcome.VARIANTS_COUNTED);
    long major = tally.get(FilterOutcome.ALT_IS_MAJOR);
    if (counted >= FEW_VARIANTS
        && 2 * major > counted
        && cohorts.stream().mapToLong(cohort -> cohort.spectrum().draws()).sum() >= FEW_DRAWS) {
      warnings.add(
          new Warning(
              "allele-order",
              "The counted allele is the major one in "
                  + Words.count((double) major)
                  + " of "
                  + Words.count((double) counted)
                  + " variants, so the allele order is probably reversed, as in a bim that lists"
                  + " the reference first. Rare variants then count as common, and every result is"
                  + " wrong. Count minor alleles with --fold (pilot.fold in a study)."));
    }
    double callRate = cohorts.stream().mapToDouble(Cohort::callRate).min().orElse(1);
    if (callRate < MOSTLY_MISSING && !roster.people().isEmpty()) {
      warnings.add(
          new Warning(
              "mostly-missing",
              Words.percent(1 - callRate)
                  + " of a cohort's calls are missing, and the forecasts allow for many variants"
                  + " unseen. If the files were merged from single samples, set"
                  + " --missing-as-reference (pilot.missing_as_reference in a study)."));
    }
  }

  private void warnOfOddities() {
    long singletons = tally.counts.get(Measure.IN_FILE.key(0, 1, 0));
    long doubletons = tally.counts.get(Measure.IN_FILE.key(0, 2, 0));
    if (doubletons >= 5 && singletons < doubletons / 10.0) {
      warnings.add(
          new Warning(
              "singletons-removed",
              "Among all their samples the files have "
                  + singletons
                  + " singletons and "
                  + doubletons
                  + " doubletons, so the rarest variants were filtered out, as in phased panels."
                  + " Forecasts from them are too low; use the unfiltered calls."));
    }
    if (tally.get(FilterOutcome.DUPLICATE) > 0) {
      warnings.add(
          new Warning(
              "variants-repeated",
              Words.count((double) tally.get(FilterOutcome.DUPLICATE))
                  + " listings repeat a variant. Only the first of each was counted."));
    }
    if (tally.get(FilterOutcome.VARIANTS_COUNTED) == 0) {
      warnings.add(
          new Warning(
              "no-variants", "No variant was counted. See which rule skipped the records."));
    }
  }
}
