package dev.rvplan.ingest;

import dev.rvplan.common.Require;
import dev.rvplan.formats.CallFloor;
import dev.rvplan.ingest.annotation.Condition;
import dev.rvplan.pilot.Spectrum;
import dev.rvplan.regions.ChromosomeSet;
import dev.rvplan.regions.GenomeBuild;
import dev.rvplan.regions.Mask;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which variants count, beyond the defaults. An empty string or list means no restriction.
 *
 * @param floor the least DP and GQ of a genotype
 * @param minCallRate the least share of a record's chromosomes that must have a call
 * @param snvsOnly whether to count single-base changes alone
 * @param fold whether to count the minor allele instead of ALT
 * @param missingAsReference whether a missing call means the reference, as in merged files
 * @param within a file of the regions to count in
 * @param mask the categories to count, of a group file that is given as regions
 * @param info conditions on INFO or on the annotation that must all hold, such as {@code AF<0.01}
 * @param consequences annotated consequences or impacts, of which one must be there
 * @param project the number of chromosomes to project each cohort down to, or 0
 * @param autosomes how many the species has, or 0 to tell from the files
 * @param withX whether X is counted too, with one copy in males outside the pseudoautosomal regions
 * @param build the one that says where those are, or null to take it from the header
 */
public record CountingRules(
    CallFloor floor,
    double minCallRate,
    boolean snvsOnly,
    boolean fold,
    boolean missingAsReference,
    String within,
    Mask mask,
    List<String> info,
    List<String> consequences,
    int project,
    int autosomes,
    boolean withX,
    @Nullable GenomeBuild build)
    implements Serializable {
  public static final CountingRules DEFAULT =
      new CountingRules(
          CallFloor.NONE, 0, false, false, false, "", Mask.NONE, List.of(), List.of(), 0, 0);

  public CountingRules {
    Require.atLeast("the least DP", floor.depth(), 0);
    Require.atLeast("the least GQ", floor.quality(), 0);
    Require.between("the least call rate", minCallRate, 0, 1);
    Require.between("the draws to project to", project, 0, Spectrum.MOST_DRAWS);
    Require.between("the number of autosomes", autosomes, 0, ChromosomeSet.MOST_AUTOSOMES);
    info = List.copyOf(info);
    info.forEach(Condition::parse);
    consequences = List.copyOf(consequences);
  }

  /** Rules for the autosomes alone. */
  public CountingRules(
      CallFloor floor,
      double minCallRate,
      boolean snvsOnly,
      boolean fold,
      boolean missingAsReference,
      String within,
      Mask mask,
      List<String> info,
      List<String> consequences,
      int project,
      int autosomes) {
    this(
        floor,
        minCallRate,
        snvsOnly,
        fold,
        missingAsReference,
        within,
        mask,
        info,
        consequences,
        project,
        autosomes,
        false,
        null);
  }

  /** Whether a variant's count depends on how many chromosomes have a call at its site. */
  public boolean usesCalledChromosomes() {
    return fold || project > 0;
  }

  public boolean filtersRecords() {
    return !floor.equals(CallFloor.NONE)
        || minCallRate > 0
        || snvsOnly
        || !within.isEmpty()
        || !info.isEmpty()
        || !consequences.isEmpty();
  }
}
