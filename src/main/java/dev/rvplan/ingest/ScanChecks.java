package dev.rvplan.ingest;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import dev.rvplan.formats.CallFloor;
import dev.rvplan.formats.VariantFile;
import dev.rvplan.io.Storage;
import dev.rvplan.regions.Contigs;
import dev.rvplan.regions.Regions;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Refuses pilots whose counts would be empty or wrong for a reason that the user can put right. */
final class ScanChecks {
  private ScanChecks() {}

  /** A rule that silently did nothing would look like a rule that was applied. */
  static void rulesApply(VariantFile file, PilotSource source) {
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
    for (String condition : rules.info()) {
      String key = InfoCondition.parse(condition).key();
      if (!file.infoKeys().containsKey(key)) {
        throw BadInputException.at(
            file.path(),
            "its header declares no INFO key "
                + Words.quote(key)
                + (file.infoKeys().isEmpty()
                    ? "; remove the condition"
                    : "; the nearest is "
                        + Words.quote(Words.nearest(key, file.infoKeys().keySet()))));
      }
    }
  }

  static void run(PilotFiles pilot, Tally tally) {
    String first = pilot.paths().get(0);
    contigsMatch(pilot, tally, pilot.within(), pilot.source().rules().within());
    contigsMatch(pilot, tally, pilot.genes(), pilot.source().regions());
    boolean counted =
        Arrays.stream(tally.counts.keys()).anyMatch(key -> Measure.of(key) == Measure.CHROMOSOMES);
    if (!counted && tally.get(FilterOutcome.NO_GENOTYPES) > 0) {
      throw BadInputException.at(
          first,
          pilot.roster().people().isEmpty()
              ? "it has no genotypes, and no record has both AC and AN; give a file with samples,"
                  + " or with those counts"
              : "it has no genotypes: no record has a GT field; give a file of called genotypes");
    }
    if (tally.get(FilterOutcome.RECORDS_READ) == 0
        && pilot.within() == null
        && pilot.genes() == null) {
      throw BadInputException.at(
          first, "it has a header but no records, so no genotypes; check the step that wrote it");
    }
    if (!counted && pilot.roster().people().isEmpty()) {
      throw BadInputException.at(
          first,
          "it has no genotypes, and no record with allele counts passed the rules; relax them");
    }
  }

  private static void contigsMatch(
      PilotFiles pilot, Tally tally, @Nullable Regions regions, String path) {
    if (regions == null
        || tally.get(FilterOutcome.VARIANTS_COUNTED) + tally.get(FilterOutcome.NO_COPIES) > 0) {
      return;
    }
    Set<String> contigs = new TreeSet<>(tally.contigs);
    for (String file : pilot.paths()) {
      try {
        pilot
            .open(file)
            .file
            .indexedContigs()
            .forEach(contig -> contigs.add(Contigs.canonical(contig)));
      } catch (IOException e) {
        throw Storage.unreadable(file, e);
      }
    }
    if (Collections.disjoint(contigs, regions.contigs())) {
      throw BadInputException.at(
          path,
          "its contigs, "
              + Words.list(regions.contigs())
              + ", match none of the pilot's, "
              + Words.list(contigs)
              + "; use regions of the same genome, or rename the contigs");
    }
  }
}
