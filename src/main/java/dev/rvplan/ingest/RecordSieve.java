package dev.rvplan.ingest;

import static java.util.Objects.requireNonNull;

import dev.rvplan.formats.Calls;
import dev.rvplan.formats.InfoField;
import dev.rvplan.formats.VariantRecord;
import dev.rvplan.regions.Alleles;
import dev.rvplan.regions.ChromosomeSet;
import dev.rvplan.regions.Contigs;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Applies the counting rules to each record, and passes on the variants that are left. */
final class RecordSieve implements Consumer<VariantRecord> {
  private static final int[] NOBODY = new int[0];

  /** Takes a variant and where it is. */
  interface Sink {
    void accept(Site site, String contig, long position);
  }

  private final PilotFiles pilot;
  private final CountingRules rules;
  private final double leastCallRate;
  private final boolean paired;
  private final AlleleCounts counts;
  private final Map<InfoCondition, InfoField> conditions = new LinkedHashMap<>();
  private final Set<InfoCondition> met = new HashSet<>();
  private final @Nullable GeneScreen annotation;
  private final Tally tally;
  private final Sink sink;
  private String lastContig = "";
  private String contig = "";
  private ChromosomeSet.Kind contigKind = ChromosomeSet.Kind.AUTOSOME;

  RecordSieve(
      PilotFiles pilot, PilotFiles.Opened opened, double leastCallRate, Tally tally, Sink sink) {
    this.leastCallRate = leastCallRate;
    this.pilot = pilot;
    this.tally = tally;
    this.sink = sink;
    rules = pilot.source().rules();
    paired = pilot.roster().paired();
    counts = new AlleleCounts(pilot.roster(), opened, rules);
    for (String text : rules.info()) {
      InfoCondition condition = InfoCondition.parse(text);
      conditions.put(condition, requireNonNull(opened.file.infoKeys().get(condition.key())));
    }
    annotation = opened.annotation == null ? null : new GeneScreen(pilot, opened.annotation, tally);
  }

  @Override
  public void accept(VariantRecord record) {
    tally.count(FilterOutcome.RECORDS_READ, 1);
    if (!record.contig().equals(lastContig)) {
      enterContig(record.contig());
    }
    String reference = record.reference();
    FilterOutcome skipped = screen(record, reference);
    if (skipped != null) {
      tally.count(skipped, 1);
      return;
    }
    boolean kept = false;
    for (int alternate = 0; alternate < record.alternates().size(); alternate++) {
      Alleles alleles =
          Alleles.trimmed(record.position(), reference, record.alternates().get(alternate));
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
    if (calls != null && rules.floor().depth() > 0 && calls.sawDepth()) {
      tally.note(Note.RULE_MET, ScanWarnings.MIN_DP);
    }
    if (calls != null && calls.sawQuality()) {
      tally.note(Note.RULE_MET, ScanWarnings.MIN_GQ);
    }
  }

  private void enterContig(String name) {
    lastContig = name;
    contig = Contigs.canonical(name);
    contigKind = pilot.chromosomes().kindOf(contig);
    tally.note(Note.CONTIG, contig);
    if (contigKind == ChromosomeSet.Kind.UNPLACED) {
      tally.note(Note.UNPLACED_CONTIG, name);
    }
    if (pilot.chromosomes().isInDoubt(contig)) {
      tally.note(Note.CONTIG_IN_DOUBT, contig);
    }
    if (pilot.screens().stream()
        .anyMatch(screen -> screen.regions().origin().firstLines().containsKey(contig))) {
      tally.note(Note.REGION_CONTIG, contig);
    }
  }

  private @Nullable FilterOutcome screen(VariantRecord record, String reference) {
    if (contigKind != ChromosomeSet.Kind.AUTOSOME) {
      return contigKind == ChromosomeSet.Kind.UNPLACED
          ? FilterOutcome.UNPLACED_CONTIG
          : FilterOutcome.SEX_OR_MITOCHONDRIAL;
    }
    if (!record.passesFilter()) {
      return FilterOutcome.FAILED_FILTER;
    }
    if (!hasVariant(record, reference)) {
      return FilterOutcome.NO_ALT_ALLELE;
    }
    if (!counts.read(record)) {
      return FilterOutcome.NO_GENOTYPES;
    }
    return leastCallRate > 0 && counts.callRate() < leastCallRate - 1e-12
        ? FilterOutcome.LOW_CALL_RATE
        : null;
  }

  private static boolean hasVariant(VariantRecord record, String reference) {
    for (String alternate : record.alternates()) {
      if (!Alleles.isPlaceholder(reference, alternate)) {
        return true;
      }
    }
    return false;
  }

  private @Nullable FilterOutcome screen(
      VariantRecord record, int alternate, Alleles alleles, List<String> regions) {
    if (Alleles.isPlaceholder(alleles.reference(), alleles.alternate())) {
      return FilterOutcome.NOT_A_VARIANT;
    }
    if (!pilot.screens().isEmpty() && !locate(record, alleles, regions)) {
      return FilterOutcome.OUTSIDE_REGIONS;
    }
    if (rules.snvsOnly() && !alleles.isSnv()) {
      return FilterOutcome.NOT_SNV;
    }
    if (!conditions.isEmpty() && !meetsConditions(record, alternate)) {
      return FilterOutcome.FAILED_INFO;
    }
    return annotation == null
        ? null
        : annotation.apply(record, alternate, regions, counts.isCarried(alternate + 1));
  }

  /** Fills in an allele's genes, and says whether it lies where variants count. */
  private boolean locate(VariantRecord record, Alleles alleles, List<String> regions) {
    RegionScreen genes = pilot.geneScreen();
    RegionScreen within = pilot.withinScreen();
    if (genes != null) {
      regions.addAll(genes.find(record, contig, alleles, tally));
    }
    if (within == null) {
      return !regions.isEmpty();
    }
    List<String> inside = within.find(record, contig, alleles, tally);
    // A variant may be in the mask for one gene of a set list, and not for another.
    Set<String> masked = within.regions().origin().masked();
    regions.removeIf(region -> masked.contains(region) && !inside.contains(region));
    return !inside.isEmpty() && (genes == null || !regions.isEmpty());
  }

  /** Every condition is tried, so that each can tell whether it ever had a value to judge. */
  private boolean meetsConditions(VariantRecord record, int alternate) {
    boolean all = true;
    for (Map.Entry<InfoCondition, InfoField> each : conditions.entrySet()) {
      InfoCondition condition = each.getKey();
      List<String> values = each.getValue().values(record, alternate);
      if (!met.contains(condition) && condition.isMetBy(values)) {
        met.add(condition);
        tally.note(Note.RULE_MET, condition.toString());
      }
      all &= condition.holds(values);
    }
    return all;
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
