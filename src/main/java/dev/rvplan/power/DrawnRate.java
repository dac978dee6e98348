package dev.rvplan.power;

import dev.rvplan.calling.FalseCalls;
import dev.rvplan.model.Arm;
import dev.rvplan.model.Design;
import dev.rvplan.model.Draws;
import dev.rvplan.model.EffectComponent;
import dev.rvplan.model.FrequencyNodes;
import dev.rvplan.model.HierarchicalModel;
import dev.rvplan.numerics.Variates;
import dev.rvplan.numerics.Welch;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.util.MathArrays;

/**
 * The power of a {@link GeneFormula} in a gene that is known only by its share of the variants: its
 * mean over genes that are drawn from the model. A gene's variants arrive from the commonest down,
 * and each draw has its own fixed stream, so that nearby designs see nearly the same genes. The
 * rarest, if there are many, stand at their mean.
 */
final class DrawnRate implements Rejection {
  private static final int MOST_DRAWN = 120;
  private static final int GENES = 4000;
  private static final int BRIEF_GENES = 400;

  /** A variant that is kept less often than this is never drawn by itself. */
  private static final double SELDOM_KEPT = 1e-4;

  private final AssociationTest test;
  private final GeneFormula formula;
  private final ToDoubleFunction<double[]> statistic;
  private final Design design;
  private final long draws;
  private final List<CalledCopies> kinds = new ArrayList<>();
  private final List<double[]> terms = new ArrayList<>();

  /** The expected variants up to and with each kind. */
  private final DoubleArrayList cumulative = new DoubleArrayList();

  /** The expected sums before each kind, and last over all. */
  private final List<double[]> before = new ArrayList<>();

  private double copies;
  private double variants;

  DrawnRate(
      AssociationTest test,
      Scenario scenario,
      Design design,
      GeneFormula formula,
      ToDoubleFunction<double[]> statistic) {
    this.test = test;
    this.formula = formula;
    this.statistic = statistic;
    this.design = design;
    Draws followUp = scenario.protocol().draws(design).cases();
    draws = followUp.count();
    before.add(new double[formula.orders().length]);
    HierarchicalModel model = (HierarchicalModel) scenario.model();
    double[] weights = FrequencyNodes.weights(model.base());
    for (int node = weights.length - 1; node >= 0; node--) {
      double frequency = FrequencyNodes.at(node);
      double unseen = Math.exp(-scenario.known().read() * frequency);
      for (EffectComponent part : model.components()) {
        add(
            CalledCopies.of(
                followUp.read() * part.cases().frequency(frequency),
                0,
                part.cases().shift(frequency),
                test,
                draws),
            part.share() * weights[node] * unseen);
      }
    }
    FalseCalls wrong = scenario.protocol().calling().falseCalls(design.depth());
    add(CalledCopies.ofFalseSite(wrong, test, design, draws), wrong.sites());
  }

  private void add(CalledCopies kind, double expected) {
    if (kind.kept() > SELDOM_KEPT && expected > 0) {
      double[] own = new double[before.get(0).length];
      formula.terms(kind, own, 0);
      kinds.add(kind);
      terms.add(own);
      cumulative.add(expected + (cumulative.isEmpty() ? 0 : cumulative.topDouble()));
      before.add(MathArrays.ebeAdd(before.get(before.size() - 1), MathArrays.scale(expected, own)));
      copies += expected * kind.copies();
      variants +=
          expected
              * (CalledCopies.atMost(kind.mean(), test.rarity().mostCopiesIn(draws))
                  - CalledCopies.atMost(kind.mean(), test.rarity().leastCopies() - 1));
    }
  }

  private double[] means(double scale) {
    return MathArrays.scale(scale, before.get(kinds.size()));
  }

  @Override
  public double rough(double scale) {
    return formula.rough(means(scale));
  }

  @Override
  public double exact(double scale) {
    return mean(scale, formula.onCounts() == null ? GENES : simulatedStudies(), false);
  }

  @Override
  public double brief(double scale, double share) {
    return mean(scale, BRIEF_GENES, true);
  }

  /**
   * Where the formula needs correcting, the real test on the drawn variants alone shows by how
   * much.
   */
  private double mean(double scale, int genes, boolean brief) {
    int drawn = 0;
    while (drawn < kinds.size() && scale * cumulative.getDouble(drawn) <= MOST_DRAWN) {
      drawn++;
    }
    double[] rest =
        MathArrays.ebeSubtract(means(scale), MathArrays.scale(scale, before.get(drawn)));
    GeneFormula.OnCounts real = formula.onCounts();
    Correction.Builder corrections = new Correction.Builder();
    double[] probits = new double[genes];
    for (int gene = 0; gene < genes; gene++) {
      Variates random = new Variates(0, gene);
      double noise = random.normal();
      CountedGene study =
          real == null ? null : new CountedGene(real, test.rarity(), draws, new Variates(1, gene));
      double[] sums = new double[rest.length];
      // The first arrival, which matters most, is stratified over the genes.
      double place = -Math.log((gene + 0.5) / genes) / scale;
      for (int kind = 0; kind < drawn; kind++) {
        for (; place < cumulative.getDouble(kind); place += random.exponential() / scale) {
          for (int sum = 0; sum < sums.length; sum++) {
            sums[sum] += terms.get(kind)[sum];
          }
          if (study != null) {
            study.add(kinds.get(kind), 1);
          }
        }
      }
      if (study != null && Correction.covers(formula.rough(sums))) {
        corrections.add(formula.rough(sums), study.rejects());
      }
      probits[gene] = formula.exact(MathArrays.ebeAdd(sums, rest), noise, brief);
    }
    Correction correction = real == null ? Correction.NONE : corrections.build();
    return Evaluation.probitOf(
        Arrays.stream(probits).map(correction::chance).average().orElseThrow());
  }

  @Override
  public int simulatedStudies() {
    return formula.onCounts() == null ? 0 : VariantDraws.Studies.REPORTED.count();
  }

  @Override
  public Welch statistic(double scale) {
    return new Welch(statistic.applyAsDouble(means(scale)), design.people() - 2.0);
  }

  @Override
  public double rareVariants(Arm arm) {
    return arm.of(variants, 0.0);
  }

  @Override
  public double allelesPerControl() {
    return copies / design.people();
  }
}
