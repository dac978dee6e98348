package dev.rvplan.ingest.assemble;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import dev.rvplan.formats.CallFloor;
import dev.rvplan.formats.VariantFile;
import dev.rvplan.ingest.CountingRules;
import dev.rvplan.ingest.PilotFiles;
import dev.rvplan.ingest.PilotSource;
import dev.rvplan.ingest.scan.FilterOutcome;
import dev.rvplan.ingest.scan.Measure;
import dev.rvplan.ingest.scan.Tally;
import dev.rvplan.regions.Mask;
import dev.rvplan.regions.Regions;
import java.util.Arrays;
import java.util.List;

/** Refuses pilots whose counts would be empty or wrong for a reason that the user can put right. */
public final class ScanChecks {
  private ScanChecks() {}

  /** A rule that silently did nothing would look like a rule that was applied. */
  public static void rulesApply(VariantFile file, PilotSource source) {
    CountingRules rules = source.rules();
    if (file.samples().isEmpty()
        && (rules.minCallRate() > 0 || !rules.floor().equals(CallFloor.NONE))) {
      throw BadInputException.at(
          file.path(),
          "it has no genotypes for a least DP, GQ or call rate to apply to; use an INFO condition"
              + " such as AN>=1000 instead");
    }
    if (!file.samples().isEmpty() && !source.grouping().populations().isEmpty()) {
      throw BadInputException.at(
          file.path(),
          "it has genotypes, and populations are only for sites-only files; group its samples with"
              + " a sheet");
    }
  }

  public static void maskApplies(Mask mask, List<Regions> files) {
    if (!mask.equals(Mask.NONE) && files.stream().noneMatch(file -> file.origin().categorised())) {
      throw new BadInputException(
          "the mask "
              + Words.quote(mask.name())
              + " has no categories to choose by; give regenie's annotation file or a SAIGE group"
              + " file with --within (regions, pilot.within or a mask's within in a study)");
    }
  }

  public static void run(PilotFiles pilot, Tally tally) {
    String first = pilot.paths().get(0);
    pilot.screens().forEach(screen -> screen.check(pilot, tally));
    boolean counted =
        Arrays.stream(tally.counts.keys()).anyMatch(key -> Measure.of(key) == Measure.CHROMOSOMES);
    if (!counted && tally.get(FilterOutcome.NO_GENOTYPES) > 0) {
      throw BadInputException.at(
          first,
          pilot.roster().people().isEmpty()
              ? "it has no genotypes, and no record has both AC and AN; give a file with samples,"
                  + " or with those counts"
              : "it has no genotypes: no record has a GT or LGT field; give a file of called"
                  + " genotypes");
    }
    if (tally.get(FilterOutcome.RECORDS_READ) == 0 && pilot.screens().isEmpty()) {
      throw BadInputException.at(
          first, "it has a header but no records, so no genotypes; check the step that wrote it");
    }
    if (!counted && pilot.roster().people().isEmpty() && tally.get(FilterOutcome.IN_NO_MASK) == 0) {
      throw BadInputException.at(
          first,
          "it has no genotypes, and no record with allele counts passed the rules; relax them");
    }
  }
}
