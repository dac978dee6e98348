package dev.rvplan.ingest;

import dev.rvplan.formats.Calls;
import dev.rvplan.formats.VariantRecord;
import dev.rvplan.regions.Alleles;
import dev.rvplan.regions.Contigs;
import dev.rvplan.regions.Regions;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Applies the counting rules to each record, and passes on the variants that are left. */
final class RecordSieve implements Consumer<VariantRecord> {
  private static final Set<String> PLACEHOLDERS = Set.of("*", "<*>", "<NON_REF>", ".");
  private static final int[] NOBODY = new int[0];

  /** Takes a variant and where it is. */
  interface Sink {
    void accept(Site site, String contig, long position);
  }

  private final PilotFiles pilot;
  private final CountingRules rules;
  private final double leastCallRate;
  private final boolean paired;
  private final boolean annotatedGenes;
  private final AlleleCounts counts;
  private final List<InfoCondition> conditions;
  private final Set<String> consequences;
  private final @Nullable Annotation annotation;
  private final Tally tally;
  private final Sink sink;
  private String lastContig = "";
  private String contig = "";

  RecordSieve(
      PilotFiles pilot, PilotFiles.Opened opened, double leastCallRate, Tally tally, Sink sink) {
    this.leastCallRate = leastCallRate;
    this.pilot = pilot;
    this.tally = tally;
    this.sink = sink;
    rules = pilot.source().rules();
    paired = pilot.roster().paired();
    annotatedGenes = pilot.source().regions().equals(PilotSource.ANNOTATED);
    counts = new AlleleCounts(pilot.roster(), opened.personByColumn);
    conditions = rules.info().stream().map(InfoCondition::parse).toList();
    consequences = rules.consequences().stream().map(Annotation::term).collect(Collectors.toSet());
    annotation = opened.annotation;
  }

  @Override
  public void accept(VariantRecord record) {
    tally.count(FilterOutcome.RECORDS_READ, 1);
    if (!record.contig().equals(lastContig)) {
      lastContig = record.contig();
      contig = Contigs.canonical(lastContig);
      tally.noteContig(contig);
    }
    FilterOutcome skipped = screen(record);
    if (skipped != null) {
      tally.count(skipped, 1);
      return;
    }
    boolean kept = false;
    for (int alternate = 0; alternate < record.alternates().size(); alternate++) {
      Alleles alleles =
          Alleles.trimmed(
              record.position(), record.reference(), record.alternates().get(alternate));
      List<String> regions = new ArrayList<>(0);
      skipped = screen(record, alternate, alleles, regions);
      if (skipped == null) {
        kept = true;
        pass(record, alternate + 1, alleles, regions);
      } else {
        tally.count(skipped, 1);
      }
    }
    Calls calls = record.calls();
    if (kept) {
      counts.tallyCalls(calls, tally);
    }
    if (kept && calls != null && calls.hasDepths() && pilot.source().detailed()) {
      counts.tallyDepths(calls, tally);
    }
  }

  private @Nullable FilterOutcome screen(VariantRecord record) {
    if (Contigs.isSexOrMitochondrial(contig)) {
      return FilterOutcome.SEX_OR_MITOCHONDRIAL;
    }
    if (!record.passesFilter()) {
      return FilterOutcome.FAILED_FILTER;
    }
    if (PLACEHOLDERS.containsAll(record.alternates())) {
      return FilterOutcome.NO_ALT_ALLELE;
    }
    if (!counts.read(record)) {
      return FilterOutcome.NO_GENOTYPES;
    }
    return leastCallRate > 0 && counts.callRate() < leastCallRate - 1e-12
        ? FilterOutcome.LOW_CALL_RATE
        : null;
  }

  private @Nullable FilterOutcome screen(
      VariantRecord record, int alternate, Alleles alleles, List<String> regions) {
    if (PLACEHOLDERS.contains(alleles.alternate())) {
      return FilterOutcome.NOT_A_VARIANT;
    }
    Regions within = pilot.within();
    Regions genes = pilot.genes();
    if (genes != null) {
      regions.addAll(genes.at(contig, alleles));
    }
    if ((genes != null && regions.isEmpty())
        || (within != null && within.at(contig, alleles).isEmpty())) {
      return FilterOutcome.OUTSIDE_REGIONS;
    }
    if (rules.snvsOnly() && !alleles.isSnv()) {
      return FilterOutcome.NOT_SNV;
    }
    for (InfoCondition condition : conditions) {
      if (!condition.holds(record, alternate)) {
        return FilterOutcome.FAILED_INFO;
      }
    }
    return annotation == null
        ? null
        : screen(annotation.genes(record, alternate, consequences), regions);
  }

  private @Nullable FilterOutcome screen(Set<String> named, List<String> regions) {
    if (named.isEmpty() && !consequences.isEmpty()) {
      return FilterOutcome.OTHER_CONSEQUENCE;
    }
    if (annotatedGenes) {
      named.remove("");
      regions.addAll(named);
      // A gene is listed even if nobody in the cohorts carries its variants.
      named.forEach(tally::region);
    }
    return annotatedGenes && regions.isEmpty() ? FilterOutcome.OUTSIDE_REGIONS : null;
  }

  private void pass(VariantRecord record, int allele, Alleles alleles, List<String> regions) {
    int[] copies = counts.copies(allele);
    int[] called = counts.called();
    int inFile = counts.copiesOutsideCohorts(allele);
    for (int count : copies) {
      inFile += count;
    }
    if (inFile == 1 || inFile == 2) {
      tally.counts.add(Measure.IN_FILE.key(0, inFile, 0), 1);
    }
    BitSet flipped = rules.fold() ? fold(copies, called) : new BitSet(0);
    Calls calls = record.calls();
    int[] carriers =
        calls != null && pilot.source().detailed()
            ? counts.carriers(calls, allele, copies, flipped)
            : NOBODY;
    boolean symbolic = Alleles.isSymbolic(alleles.alternate());
    long key =
        record.position() < 0
            ? 0
            : Site.key(
                contig, alleles, symbolic ? record.info("END") + "," + record.info("SVLEN") : "");
    Site site =
        new Site(
            key,
            Site.block(contig, alleles.position()),
            symbolic,
            copies,
            called,
            carriers,
            regions);
    if (site.totalCopies() == 0) {
      tally.count(FilterOutcome.NO_COPIES, 1);
    }
    sink.accept(site, contig, alleles.position());
  }

  /** Cases and controls are folded together, so that both count the same allele. */
  private BitSet fold(int[] copies, int[] called) {
    BitSet flipped = new BitSet();
    for (int cohort = 0; cohort < copies.length; cohort++) {
      flipped.set(
          cohort,
          paired
              ? 2L * (copies[0] + copies[1]) > called[0] + called[1]
              : 2L * copies[cohort] > called[cohort]);
    }
    flipped.stream().forEach(cohort -> copies[cohort] = called[cohort] - copies[cohort]);
    return flipped;
  }
}
