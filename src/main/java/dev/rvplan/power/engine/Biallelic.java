package dev.rvplan.power.engine;

import dev.rvplan.gene.DrawnGene;
import dev.rvplan.gene.HaplotypeKind;
import dev.rvplan.model.Arm;
import dev.rvplan.model.EffectComponent;
import dev.rvplan.model.FrequencyNodes;
import dev.rvplan.model.Group;
import dev.rvplan.model.Groups;
import dev.rvplan.power.CalledCopies;
import dev.rvplan.power.GeneFormula;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;

/**
 * The people who have a qualifying allele on every copy of a gene, as a test of carriers sees them.
 * For one thread.
 *
 * <p>With a cumulative frequency f and an inbreeding coefficient F, they are a share F f + (1 − F)
 * f² of the population, and f of the males on X. Both alleles must be called, and phase is taken as
 * known: variants on one haplotype count once. Two alleles raise the odds by the geometric mean of
 * their excesses, so both must be causal. The limit on MAF or MAC applies to the alleles'
 * frequencies without the effect.
 */
final class Biallelic {
  /**
   * For each ancestry: f; and for each arm f times the excess odds, and f times their signed root.
   */
  private static final int EXCESS = 1;

  private static final int ROOT = 3;
  private static final int WIDTH = 5;

  private final CalledKinds called;
  private final CalledKinds underNull;
  private final ToDoubleFunction<HaplotypeKind> weight;
  private final int ancestries;
  private final TermTable table;
  private final double[] alleles;

  Biallelic(CalledKinds called, ToDoubleFunction<HaplotypeKind> weight) {
    this.called = called;
    this.weight = weight;
    underNull = called.under(called.model.withoutEffect());
    ancestries = 1 + called.groups.all().stream().mapToInt(Group::ancestry).max().orElseThrow();
    table = new TermTable(called.kinds, WIDTH * ancestries + 1, this::terms);
    alleles = table.newSums();
  }

  private void terms(int number, HaplotypeKind kind, double[] into) {
    EffectComponent laws = called.model.layer(kind).of(kind).laws();
    if (kind.origin() == HaplotypeKind.Origin.EXPLAINED) {
      into[WIDTH * ancestries] = laws.cases().explained();
    }
    double own = FrequencyNodes.at(kind.node());
    for (int ancestry = 0; kind.isHaplotype() && ancestry < ancestries; ancestry++) {
      double frequency =
          weight.applyAsDouble(kind)
              * own
              * kind.spread(ancestry)
              * underNull.of(number).law().kept();
      into[WIDTH * ancestry] = frequency;
      for (Arm arm : Arm.values()) {
        double excess = arm.of(laws.cases(), laws.controls()).ratio(own) - 1;
        into[WIDTH * ancestry + EXCESS + arm.of(0, 1)] = frequency * excess;
        into[WIDTH * ancestry + ROOT + arm.of(0, 1)] =
            frequency * Math.copySign(Math.sqrt(Math.abs(excess)), excess);
      }
    }
  }

  /** The share of a group that is called biallelic, in the gene that was last entered. */
  private double share(Group group) {
    int at = WIDTH * group.ancestry();
    double frequency = Math.min(1, alleles[at]);
    double excess = alleles[at + EXCESS + group.arm().of(0, 1)];
    double root = alleles[at + ROOT + group.arm().of(0, 1)];
    double identical = group.ploidy() == 1 ? 1 : group.inbreeding();
    double homozygous = identical * (frequency + excess);
    double compound = (1 - identical) * Math.max(0, frequency * frequency + root * Math.abs(root));
    double all =
        1 - identical * frequency - (1 - identical) * frequency * frequency + homozygous + compound;
    double one = group.callProbability();
    double both = group.ploidy() == 1 ? one : one * one;
    double explained = group.arm() == Arm.CASES ? Math.min(1, alleles[WIDTH * ancestries]) : 0;
    double ofHomozygote = called.model.study().protocol().genotypeDropout() ? one : both;
    return Math.min(
        1 - 1e-6,
        explained * both
            + (1 - explained) * (homozygous * ofHomozygote + compound * both) / (all + 1e-300));
  }

  private void enter(DrawnGene gene, int[] cells) {
    Arrays.fill(alleles, 0);
    for (int cell : cells) {
      table.add(gene, cell, gene.cohortFactor(cell), alleles);
    }
  }

  /** The expected number in an arm. */
  double people(DrawnGene gene, int[] cells, Arm arm) {
    enter(gene, cells);
    return called.groups.sum(arm, group -> group.people() * share(group));
  }

  /** Writes the sums of a formula for carriers, which takes a person's alleles as Poisson. */
  void sums(DrawnGene gene, int[] cells, GeneFormula formula, double[] into) {
    enter(gene, cells);
    Groups.Exposure means =
        called.groups.exposure(group -> -group.people() * Math.log1p(-share(group)));
    formula.terms(
        new CalledCopies(
            means.testedCases(),
            means.testedControls(),
            1,
            1,
            0,
            0,
            0,
            1,
            new PoissonCopies(means, 1, 1)),
        into,
        0);
  }
}
