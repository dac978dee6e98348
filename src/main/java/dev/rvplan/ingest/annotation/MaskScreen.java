package dev.rvplan.ingest.annotation;

import dev.rvplan.formats.VariantFile;
import dev.rvplan.formats.VariantRecord;
import dev.rvplan.ingest.PilotFiles;
import dev.rvplan.ingest.scan.Tally;
import dev.rvplan.regions.Alleles;
import dev.rvplan.regions.Regions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Applies one mask's rule to the alleles that the pilot's rules let through. */
public final class MaskScreen {
  private final boolean snvsOnly;
  private final ConditionScreen info;
  private final @Nullable Regions within;
  private final @Nullable GeneScreen consequences;

  public MaskScreen(PilotFiles pilot, int mask, VariantFile file, Tally tally) {
    MaskRule rule = pilot.source().masks().get(mask);
    snvsOnly = rule.snvsOnly();
    info = new ConditionScreen(rule.info(), file, tally);
    within = pilot.maskFile(mask);
    consequences =
        rule.needsConsequences() || info.readsEntries()
            ? new GeneScreen(pilot, rule.consequences(), rule.kind(), tally)
            : null;
  }

  public boolean isInDoubt(VariantRecord record, int alternate, Annotation.Found found) {
    return consequences != null && consequences.isInDoubt(info.judge(record, alternate, found));
  }

  /** Those of an allele's regions in which it belongs to the mask. */
  public List<String> select(
      VariantRecord record,
      String contig,
      int alternate,
      Alleles alleles,
      Annotation.Found found,
      List<String> regions) {
    if ((snvsOnly && !alleles.isSnv()) || !info.passes(record, alternate)) {
      return List.of();
    }
    List<String> kept = consequences == null ? regions : consequences.affected(found, regions);
    if (consequences != null
        && info.readsEntries()
        && (!kept.isEmpty() || found.impacts().isEmpty())) {
      // The class is settled first, so that no condition can hide a graver entry.
      kept =
          consequences.affected(
              info.judge(record, alternate, found), found.impacts().isEmpty() ? regions : kept);
    }
    if (within == null || kept.isEmpty()) {
      return kept;
    }
    List<String> inside = within.at(contig, alleles, record::ids);
    return kept.stream().filter(region -> within.admits(inside, region)).toList();
  }
}
