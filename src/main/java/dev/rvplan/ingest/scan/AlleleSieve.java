package dev.rvplan.ingest.scan;

import dev.rvplan.formats.VariantRecord;
import dev.rvplan.ingest.PilotFiles;
import dev.rvplan.ingest.PilotSource;
import dev.rvplan.ingest.annotation.Annotation;
import dev.rvplan.ingest.annotation.Condition;
import dev.rvplan.ingest.annotation.ConditionScreen;
import dev.rvplan.ingest.annotation.Consequences;
import dev.rvplan.ingest.annotation.GeneScreen;
import dev.rvplan.ingest.annotation.MaskScreen;
import dev.rvplan.model.VariantClass;
import dev.rvplan.regions.Alleles;
import dev.rvplan.regions.Gene;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Decides whether an allele counts, and in which genes and masks. One scan has one of these. */
final class AlleleSieve {
  private static final Annotation.Found NOTHING = Annotation.Found.certain(List.of());

  private final PilotFiles pilot;
  private final Tally tally;
  private final ConditionScreen info;
  private final @Nullable Annotation annotation;
  private final GeneScreen consequences;
  private final List<MaskScreen> masks;
  private final boolean annotatedGenes;

  /** Whether the pilot's own rules choose among the annotation's entries. */
  private final boolean selects;

  private final boolean hasLossOfFunction;

  AlleleSieve(PilotFiles pilot, PilotFiles.Opened opened, Tally tally) {
    this.pilot = pilot;
    this.tally = tally;
    PilotSource source = pilot.source();
    info = new ConditionScreen(source.rules().info(), opened.file, tally);
    annotation = opened.annotation;
    consequences = new GeneScreen(pilot, source.rules().consequences(), null, tally);
    selects = !source.rules().consequences().isEmpty() || info.readsEntries();
    hasLossOfFunction =
        source.masks().stream().anyMatch(rule -> rule.kind() == VariantClass.LOF)
            || source.conditions().stream()
                .map(Condition::parse)
                .flatMap(Condition::comparisons)
                .anyMatch(each -> each.text().equalsIgnoreCase("class=lof"));
    masks =
        IntStream.range(0, source.masks().size())
            .mapToObj(mask -> new MaskScreen(pilot, mask, opened.file, tally))
            .toList();
    annotatedGenes = source.regions().equals(PilotSource.ANNOTATED);
  }

  /**
   * Why the allele is skipped, or null.
   *
   * @param carried whether anyone has the allele; the annotation of others does not matter
   * @param members filled with the regions that it counts in
   */
  @Nullable FilterOutcome screen(
      VariantRecord record,
      String contig,
      int alternate,
      Alleles alleles,
      boolean carried,
      List<Site.Member> members) {
    if (Alleles.isPlaceholder(alleles.reference(), alleles.alternate())) {
      return FilterOutcome.NOT_A_VARIANT;
    }
    List<String> regions = pilot.screens().isEmpty() ? List.of() : locate(record, contig, alleles);
    if (regions == null) {
      return FilterOutcome.OUTSIDE_REGIONS;
    }
    if (pilot.source().rules().snvsOnly() && !alleles.isSnv()) {
      return FilterOutcome.NOT_SNV;
    }
    if (!info.passes(record, alternate)) {
      return FilterOutcome.FAILED_INFO;
    }
    Annotation.Found found =
        annotation == null
            ? NOTHING
            : info.judge(record, alternate, annotation.find(record, alternate));
    if (annotation != null) {
      note(record, alternate, found, carried, regions);
      if (info.readsEntries() && found.impacts().stream().noneMatch(Annotation.Impact::passes)) {
        return FilterOutcome.FAILED_INFO;
      }
      RegionScreen within = pilot.withinScreen();
      if (consequences.rejects(found)
          || (within != null
              && selects
              && consequences
                  .affected(
                      found, within.regions().at(contig, alleles, record::ids), within.regions())
                  .isEmpty())) {
        return FilterOutcome.OTHER_CONSEQUENCE;
      }
      regions =
          annotatedGenes
              ? consequences.annotated(found)
              : !selects ? regions : consequences.affected(found, regions);
      if (regions.isEmpty() && !pilot.source().regions().isEmpty()) {
        return annotatedGenes ? FilterOutcome.OUTSIDE_REGIONS : FilterOutcome.OTHER_CONSEQUENCE;
      }
    }
    int[] bits = new int[regions.size()];
    Arrays.fill(bits, masks.isEmpty() ? 1 : 0);
    for (int mask = 0; mask < masks.size(); mask++) {
      for (String region :
          masks.get(mask).select(record, contig, alternate, alleles, found, regions)) {
        bits[regions.indexOf(region)] |= 1 << mask;
      }
    }
    for (int i = 0; i < bits.length; i++) {
      if (bits[i] != 0) {
        members.add(new Site.Member(regions.get(i), bits[i]));
      }
      // A gene is listed even if nobody in the cohorts carries its variants.
      if (bits[i] != 0 && !carried) {
        tally.region(regions.get(i));
      }
    }
    return members.isEmpty() && !masks.isEmpty() ? FilterOutcome.IN_NO_MASK : null;
  }

  /** An allele's genes, or null if it does not lie where variants count. */
  private @Nullable List<String> locate(VariantRecord record, String contig, Alleles alleles) {
    RegionScreen genes = pilot.geneScreen();
    RegionScreen within = pilot.withinScreen();
    List<String> regions = genes == null ? List.of() : genes.find(record, contig, alleles, tally);
    if (within != null) {
      List<String> inside = within.find(record, contig, alleles, tally);
      if (inside.isEmpty()) {
        return null;
      }
      regions = regions.stream().filter(region -> within.regions().admits(inside, region)).toList();
    }
    return genes != null && regions.isEmpty() ? null : regions;
  }

  /** Any coding allele lists its gene, which must not vanish for lacking the wanted ones. */
  private void note(
      VariantRecord record,
      int alternate,
      Annotation.Found found,
      boolean carried,
      List<String> regions) {
    boolean inDoubt = consequences.isInDoubt(found);
    for (int mask = 0; !found.rivals().isEmpty() && mask < masks.size(); mask++) {
      inDoubt |= masks.get(mask).isInDoubt(record, alternate, found);
    }
    if (carried && inDoubt) {
      tally.count(FilterOutcome.ANNOTATION_IN_DOUBT, 1);
      tally.note(Note.ANNOTATION_IN_DOUBT, record.contig() + ":" + record.position());
    }
    if (carried && hasLossOfFunction && Consequences.isDoubtfulLoss(found.impacts())) {
      tally.count(FilterOutcome.DOUBTFUL_LOF, 1);
    }
    Gene last = Gene.NONE;
    for (Annotation.Impact impact : found.impacts()) {
      if (!impact.gene().equals(last)
          && !impact.gene().equals(Gene.NONE)
          && Consequences.areCoding(impact.terms())) {
        last = impact.gene();
        for (String region : annotatedGenes ? List.of(last.key()) : regions) {
          tally.region(region).coding += carried ? 1 : 0;
        }
      }
    }
  }

  /** Notes the names and ids of a record's annotated genes. */
  void noteGenes(VariantRecord record, Note kind) {
    if (annotation != null && !record.alternates().isEmpty()) {
      for (Annotation.Impact impact : annotation.find(record, 0).impacts()) {
        tally.note(kind, impact.gene().name());
        tally.note(kind, impact.gene().plainId());
      }
    }
  }
}
