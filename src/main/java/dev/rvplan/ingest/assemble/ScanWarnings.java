package dev.rvplan.ingest.assemble;

import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.ingest.CountingRules;
import dev.rvplan.ingest.PilotFiles;
import dev.rvplan.ingest.PilotSource;
import dev.rvplan.ingest.annotation.Comparison;
import dev.rvplan.ingest.annotation.Condition;
import dev.rvplan.ingest.annotation.Consequences;
import dev.rvplan.ingest.scan.FilterOutcome;
import dev.rvplan.ingest.scan.Note;
import dev.rvplan.ingest.scan.SexLinked;
import dev.rvplan.ingest.scan.Tally;
import dev.rvplan.regions.ChromosomeSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Says what a scan left out or assumed, and which rules had nothing to act on. */
public final class ScanWarnings {
  public static final String MIN_DP = "--min-dp (pilot.min_dp)";
  public static final String MIN_GQ = "--min-gq (pilot.min_gq)";

  private final Tally tally;
  private final List<Warning> warnings = new ArrayList<>();

  private ScanWarnings(Tally tally) {
    this.tally = tally;
  }

  public static List<Warning> of(PilotFiles pilot, Tally tally) {
    ScanWarnings found = new ScanWarnings(tally);
    found.contigs(pilot.chromosomes());
    found.unusedRules(pilot.source());
    if (pilot.source().draws() > 0) {
      found.unused("--draws (pilot.draws) did nothing, since variant records give their own.");
    }
    found.annotation();
    found.warnings.addAll(SexLinked.check(pilot, tally));
    pilot.screens().forEach(screen -> found.warnings.addAll(screen.warnings(pilot, tally)));
    return found.warnings;
  }

  private void contigs(ChromosomeSet chromosomes) {
    if (!tally.noted(Note.CONTIG_IN_DOUBT).isEmpty()) {
      warnings.add(chromosomes.assumption(tally.noted(Note.CONTIG_IN_DOUBT)));
    }
    if (!tally.noted(Note.UNPLACED_CONTIG).isEmpty()) {
      warnings.add(
          new Warning(
              "contigs-left-out",
              Words.count((double) tally.get(FilterOutcome.UNPLACED_CONTIG))
                  + " records were left out because their contigs are alternative, unplaced or"
                  + " decoy sequence and no autosomes: "
                  + Words.list(tally.noted(Note.UNPLACED_CONTIG))
                  + ". Rename any that should count."));
    }
  }

  /** A rule that silently did nothing would look like a rule that was applied. */
  private void unusedRules(PilotSource source) {
    CountingRules rules = source.rules();
    if (rules.floor().depth() > 0) {
      unlessMet(MIN_DP, MIN_DP + " did nothing, since no genotype has DP, AD or LAD.");
    }
    if (rules.floor().quality() > 0) {
      unlessMet(MIN_GQ, MIN_GQ + " did nothing, since no genotype has GQ.");
    }
    for (Comparison condition :
        source.conditions().stream()
            .map(Condition::parse)
            .flatMap(Condition::comparisons)
            .distinct()
            .toList()) {
      unlessMet(
          condition.toString(),
          "The condition "
              + Words.quote(condition.text())
              + " told no alleles apart, since none that reached it has "
              + (condition.namesText() ? "that" : "a")
              + " value for "
              + condition.key()
              + ".");
    }
    Set<String> others = tally.noted(Note.CONSEQUENCE);
    for (String name : source.consequences()) {
      String term = Consequences.term(name);
      unlessMet(
          term,
          "The consequence "
              + Words.quote(name)
              + " matched no allele. Check its spelling"
              + (others.isEmpty()
                  ? "."
                  : "; the nearest other one in the pilot is "
                      + Words.quote(Words.nearest(term, others))
                      + "."));
    }
  }

  private void unlessMet(String rule, String message) {
    if (!tally.noted(Note.RULE_MET).contains(rule)) {
      unused(message);
    }
  }

  private void unused(String message) {
    warnings.add(new Warning("rule-unused", message));
  }

  private void annotation() {
    if (tally.get(FilterOutcome.DOUBTFUL_LOF) > 0) {
      warnings.add(
          new Warning(
              "lof-left-out",
              "As in gnomAD, the class lof leaves out what LOFTEE calls LC or OS, and transcripts"
                  + " that make no protein. That took out "
                  + Words.count((double) tally.get(FilterOutcome.DOUBTFUL_LOF))
                  + " of the pilot's alleles. To count them, list the mask's consequences."));
    }
    if (tally.get(FilterOutcome.ANNOTATION_IN_DOUBT) > 0) {
      warnings.add(
          new Warning(
              "annotation-unmatched",
              "For "
                  + Words.count((double) tally.get(FilterOutcome.ANNOTATION_IN_DOUBT))
                  + " alleles, such as at "
                  + Words.list(tally.noted(Note.ANNOTATION_IN_DOUBT))
                  + ", the record's annotation has no entry that is surely their own, so they may"
                  + " be left out or misplaced. Annotate after splitting or joining records, and"
                  + " run bcftools csq with --local-csq."));
    }
  }
}
