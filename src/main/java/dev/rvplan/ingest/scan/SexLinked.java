package dev.rvplan.ingest.scan;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.formats.Calls;
import dev.rvplan.formats.VariantRecord;
import dev.rvplan.ingest.PilotFiles;
import dev.rvplan.ingest.samples.Sexes;
import dev.rvplan.regions.GenomeBuild;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** Reads the records of X, where males have one copy outside the pseudoautosomal regions. */
public final class SexLinked {
  /**
   * Callers that take everyone for diploid leave a few males heterozygous. From the first share on
   * the user is told, and from the second the sexes cannot be right.
   */
  private static final double ODD = 0.03;

  private static final double WRONG = 0.25;
  private static final int FEW_CALLS = 10;

  private final PilotFiles pilot;
  private final PilotFiles.Opened opened;
  private final Tally tally;

  SexLinked(PilotFiles pilot, PilotFiles.Opened opened, Tally tally) {
    this.pilot = pilot;
    this.opened = opened;
    this.tally = tally;
  }

  /**
   * Gives the males of a record on X one copy, unless it is pseudoautosomal, and says whether it
   * did.
   */
  boolean enter(VariantRecord record) {
    if (pilot.chromosomes().isPseudoautosomal(record.contig())) {
      return false;
    }
    if (pilot.build().isEmpty() && GenomeBuild.isInDoubt(record.position())) {
      tally.note(Note.BUILD_IN_DOUBT, record.contig() + ":" + record.position());
    }
    if (pilot.build().orElse(GenomeBuild.GRCH38).isPseudoautosomal(record.position())) {
      return false;
    }
    Calls calls = record.calls();
    Sexes sexes = opened.sexes;
    if (calls != null && sexes == null) {
      throw record.error(
          "this record is on X, and nobody's sex is known; add a column sex to the sample sheet,"
              + " fam or psam, or leave X out with regions.chromosomes: autosomes (without"
              + " --chromosomes all)");
    }
    if (calls != null && sexes != null) {
      int[] males = calls.countMalesOnce(sexes.males, sexes.unknown);
      tally.counts.add(Measure.X_MALES.key(0, 0, 0), males[0]);
      tally.counts.add(Measure.X_MALES.key(0, 1, 0), males[1]);
    }
    return true;
  }

  /** Enters the called chromosomes of any record that was counted. */
  void count(boolean hemizygous, int[] called) {
    tally.counts.add(Measure.X_CHROMOSOMES.key(0, hemizygous ? 1 : 0, 0), 1);
    tally.counts.add(
        Measure.X_CHROMOSOMES.key(0, hemizygous ? 1 : 0, 1), Arrays.stream(called).sum());
  }

  /** The chromosomes that are called at a record on X, over those at any record; 1 without X. */
  public static double chromosomesOnX(Tally tally) {
    IntToDoubleFunction sum =
        key -> (double) tally.counts.get(Measure.X_CHROMOSOMES.key(0, key / 2, key % 2));
    return sum.applyAsDouble(3) == 0
        ? 1
        : sum.applyAsDouble(3)
            / sum.applyAsDouble(2)
            * (sum.applyAsDouble(0) + sum.applyAsDouble(2))
            / (sum.applyAsDouble(1) + sum.applyAsDouble(3));
  }

  /** The doubts about a finished scan of X; an error if its sexes cannot be right. */
  public static List<Warning> check(PilotFiles pilot, Tally tally) {
    List<Warning> warnings = new ArrayList<>();
    double carriers = (double) tally.counts.get(Measure.X_MALES.key(0, 0, 0));
    double heterozygous = (double) tally.counts.get(Measure.X_MALES.key(0, 1, 0));
    String found =
        Words.count(heterozygous)
            + " of the males' "
            + Words.count(carriers)
            + " calls of an ALT allele on X are heterozygous, outside the pseudoautosomal regions";
    if (heterozygous >= FEW_CALLS && heterozygous > WRONG * carriers) {
      throw BadInputException.at(
          pilot.paths().get(0),
          found
              + "; check that the sexes are right and coded 1 for male and 2 for female, and set"
              + " the genome build with pilot.build (--build)");
    }
    if (heterozygous >= FEW_CALLS && heterozygous > ODD * carriers) {
      warnings.add(
          new Warning(
              "males-heterozygous",
              found + ", and were taken as missing. Check the sexes, and the genome build."));
    }
    if (!tally.noted(Note.BUILD_IN_DOUBT).isEmpty()) {
      warnings.add(
          new Warning(
              "genome-build",
              "The header names no genome build, so the pseudoautosomal regions are those of"
                  + " GRCh38. In GRCh37 that is wrong for records such as "
                  + Words.list(tally.noted(Note.BUILD_IN_DOUBT))
                  + "; set pilot.build (--build)."));
    }
    Sexes sexes = pilot.source().rules().withX() ? pilot.open(pilot.paths().get(0)).sexes : null;
    if (sexes != null
        && !sexes.unknown.isEmpty()
        && tally.counts.get(Measure.X_CHROMOSOMES.key(0, 1, 0)) > 0) {
      List<String> samples = pilot.open(pilot.paths().get(0)).file.samples();
      warnings.add(
          new Warning(
              "samples-without-sex",
              Words.count(sexes.unknown.cardinality())
                  + " samples have no sex, so their calls on X were taken as missing: "
                  + Words.list(sexes.unknown.stream().mapToObj(samples::get).toList())
                  + "."));
    }
    return warnings;
  }
}
