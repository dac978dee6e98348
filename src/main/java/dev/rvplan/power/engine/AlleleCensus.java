package dev.rvplan.power.engine;

import dev.rvplan.fit.spectrum.MixtureFit;
import dev.rvplan.gene.DrawnGene;
import dev.rvplan.gene.GenePosterior;
import dev.rvplan.gene.HaplotypeKind;
import dev.rvplan.model.Arm;
import dev.rvplan.model.Design;
import dev.rvplan.model.FrequencyNodes;
import dev.rvplan.model.Group;
import dev.rvplan.power.CalledCopies;

/**
 * Counts a gene's alleles in one mask: their frequency, and what a design will call of them. For
 * one thread.
 */
public final class AlleleCensus {
  /** The cumulative frequency of the alleles that qualify, with complete calls and no effect. */
  public static final int FREQUENCY = 0;

  /** The same of all rare alleles, whether they qualify or not. */
  public static final int RARE_FREQUENCY = 1;

  /** The same of the qualifying haplotypes, however many variants each carries. */
  public static final int HAPLOTYPE_FREQUENCY = 2;

  /** The tested alleles in one control, or in one person of one group, false calls included. */
  public static final int ALLELES_PER_CONTROL = 3;

  /** The tested haplotypes that are called in one case, and next in one control. */
  public static final int CALLED_PER_PERSON = 4;

  /** The variants that the test counts in the cases, and next in the controls. */
  public static final int VARIANTS = 6;

  /** The private alleles that are called in one case, if the gene explains a share of them. */
  public static final int EXPLAINED = 8;

  /** {@link #FREQUENCY} in the first ancestry, and next in the others. */
  public static final int BY_ANCESTRY = 9;

  private final CalledKinds called;
  private final int[] cells;
  private final int ancestries;
  private final GenePosterior posterior;
  private final TermTable table;

  AlleleCensus(GenePosterior posterior, CalledKinds called, int mask) {
    this.called = called;
    this.posterior = posterior;
    cells = called.model.cellsOf(mask);
    MixtureFit mixture = called.model.fit().masks().get(mask).mixture();
    ancestries = mixture == null ? 0 : mixture.size();
    table = new TermTable(called.kinds, BY_ANCESTRY + ancestries, this::terms);
  }

  private void terms(int number, HaplotypeKind kind, double[] into) {
    CalledCopies.Law law = called.of(number).law();
    Design design = called.groups.design();
    Arm reference = design.oneGroup() ? Arm.CASES : Arm.CONTROLS;
    boolean size = !kind.isHaplotype();
    double weight = called.weight(kind) / posterior.drawnRate() * called.sites(kind);
    double variants = weight * kind.variants();
    into[ALLELES_PER_CONTROL] =
        variants
            * reference.of(called.of(number).inCases(), called.of(number).inControls())
            / called.groups.table().people(reference);
    for (Arm arm : Arm.values()) {
      into[VARIANTS + arm.of(0, 1)] = variants * law.carriedBy(arm);
      if (!size && design.people(arm) > 0) {
        into[CALLED_PER_PERSON + arm.of(0, 1)] =
            weight
                * law.kept()
                * called.model.layer(kind).of(kind).in(arm, kind.node())
                * called.groups.sum(arm, Group::read)
                / design.people(arm);
      }
    }
    if (kind.origin() == HaplotypeKind.Origin.MUTATION) {
      into[FREQUENCY] = 1;
      into[HAPLOTYPE_FREQUENCY] = 1;
    } else if (kind.origin() == HaplotypeKind.Origin.EXPLAINED) {
      into[EXPLAINED] = weight * called.of(number).inCases() / called.groups.table().cases();
    } else if (!size) {
      double frequency = FrequencyNodes.at(kind.node());
      into[HAPLOTYPE_FREQUENCY] = weight * frequency * called.qualifying(kind);
      into[FREQUENCY] = kind.variants() * into[HAPLOTYPE_FREQUENCY];
      into[RARE_FREQUENCY] = posterior.isRare(kind) ? kind.variants() * frequency : 0;
      for (int ancestry = 0; ancestry < ancestries; ancestry++) {
        into[BY_ANCESTRY + ancestry] = into[FREQUENCY] * kind.spread(ancestry);
      }
    }
  }

  public double[] newSums() {
    return table.newSums();
  }

  /**
   * Adds a gene's counts in the source's cohort to some sums, and returns its {@link #FREQUENCY} in
   * the follow-up's.
   */
  public double add(DrawnGene gene, double[] sums) {
    double inFollowUp = 0;
    for (int cell : cells) {
      double before = sums[FREQUENCY];
      double explained = sums[EXPLAINED];
      table.add(gene, cell, 1, sums);
      sums[EXPLAINED] += (gene.cohortFactor(cell) - 1) * (sums[EXPLAINED] - explained);
      inFollowUp += gene.cohortFactor(cell) * (sums[FREQUENCY] - before);
    }
    return inFollowUp;
  }

  double[] of(DrawnGene gene) {
    double[] sums = newSums();
    add(gene, sums);
    return sums;
  }
}
