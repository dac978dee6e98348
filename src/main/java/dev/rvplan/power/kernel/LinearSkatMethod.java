package dev.rvplan.power.kernel;

import dev.rvplan.model.Arm;
import dev.rvplan.model.Design;
import dev.rvplan.model.Groups;
import dev.rvplan.numerics.ChiSquareMixture;
import dev.rvplan.numerics.Variates;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.power.CalledCopies;
import dev.rvplan.power.GeneFormula;
import dev.rvplan.power.TestMethod;
import dev.rvplan.simulate.Scenario;
import dev.rvplan.simulate.SimulatedVariant;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * SKAT for a measured trait (Wu et al. 2011), on unlinked variants. A variant's score is the sum of
 * its carriers' residuals, so with k copies it is normal with mean k β and variance k, and under
 * the null Q is exactly a mixture of χ².
 */
public final class LinearSkatMethod extends TestMethod {
  static final String NAME = "linear-skat";

  public LinearSkatMethod() {
    super(
        NAME,
        NAME,
        List.of("Wu et al. 2011"),
        SkatMethod.traits(Trait.ONE_GROUP, Trait.KEEPS_LEVEL));
  }

  @Override
  public String describe(AssociationTest test, Design design) {
    return test.weights() + "sequence kernel association test (SKAT) of the trait on variants";
  }

  @Override
  public GeneFormula formula(AssociationTest test, Scenario study, Groups groups) {
    Design design = groups.table();
    long chromosomes = groups.chromosomes();
    GeneFormula.OnCounts onCounts =
        new GeneFormula.OnCounts() {
          @Override
          public double observe(CalledCopies called, int copies, Variates random) {
            return copies * called.shift() + Math.sqrt(copies) * random.normal();
          }

          @Override
          public boolean rejects(IntArrayList copies, DoubleArrayList scores) {
            return tail(
                    test,
                    chromosomes,
                    copies,
                    standardised(copies, scores, design.people()),
                    copies::getInt)
                <= test.level();
          }
        };
    return new Formula(test, design, onCounts);
  }

  /**
   * The scores in units of the trait's variance under the null, which the gene itself adds to. What
   * the other variants add is also noise in a variant's carriers.
   */
  private static DoubleArrayList standardised(
      IntArrayList copies, DoubleArrayList scores, int people) {
    double[] explained = new double[copies.size()];
    Arrays.setAll(
        explained, i -> (Math.pow(scores.getDouble(i), 2) / copies.getInt(i) - 1) / people);
    double all = Math.max(0, Arrays.stream(explained).sum());
    DoubleArrayList scaled = new DoubleArrayList();
    for (int i = 0; i < explained.length; i++) {
      scaled.add(
          Math.sqrt(
              (Math.pow(scores.getDouble(i), 2)
                      + copies.getInt(i) * Math.max(0, all - explained[i]))
                  / (1 + all)));
    }
    return scaled;
  }

  /** The p-value, given each variant's MAC, its score and the null variance of that. */
  private static double tail(
      AssociationTest test,
      long chromosomes,
      IntArrayList copies,
      DoubleArrayList scores,
      IntToDoubleFunction variances) {
    SortedMap<Double, Double> terms = new TreeMap<>(Comparator.reverseOrder());
    double q = 0;
    for (int i = 0; i < copies.size(); i++) {
      double weight = Math.pow(test.weight(copies.getInt(i), chromosomes), 2);
      q += weight * scores.getDouble(i) * scores.getDouble(i);
      terms.merge(weight * variances.applyAsDouble(i), 1.0, Double::sum);
    }
    return terms.isEmpty()
        ? 1
        : ChiSquareMixture.of(
                terms.keySet().stream().mapToDouble(Double::doubleValue).toArray(),
                terms.values().stream().mapToDouble(Double::doubleValue).toArray(),
                0)
            .above(q);
  }

  @Override
  public PValue pValue(AssociationTest test, Scenario scenario, Design design) {
    return study -> {
      double[] residuals = StatUtils.normalize(study.trait());
      IntArrayList copies = new IntArrayList();
      DoubleArrayList scores = new DoubleArrayList();
      DoubleArrayList variances = new DoubleArrayList();
      for (SimulatedVariant variant : test.pooledRare(study)) {
        int[] carriers = variant.carriers(Arm.CASES);
        long homozygotes =
            IntStream.range(1, carriers.length).filter(i -> carriers[i] == carriers[i - 1]).count();
        copies.add(carriers.length);
        scores.add(Arrays.stream(carriers).mapToDouble(person -> residuals[person]).sum());
        variances.add(
            carriers.length * (1 - (double) carriers.length / residuals.length)
                + 2.0 * homozygotes);
      }
      return tail(test, study.draws(), copies, scores, variances::getDouble);
    };
  }

  /** The cumulants of Q less its null mean, with each variant's copies Poisson. */
  private static final class Formula extends KernelFormula {
    Formula(AssociationTest test, Design design, OnCounts onCounts) {
      super(test.level(), design, 0, onCounts);
    }

    @Override
    public void terms(CalledCopies called, double[] into, int at) {
      double mac = called.mac();
      double others = mac - 1;
      double size = called.weight() * called.weight();
      double signal = called.shift() * called.shift();
      double squares = size * called.copies() * mac;
      into[at + EXCESS] = squares * signal;
      into[at + VARIANCE] =
          size * squares * (2 + 4 * mac * signal)
              + size * size * called.copies() * signal * signal * (1 + others * (6 + 4 * others));
      into[at + THIRD] = size * size * squares * mac * (8 + 24 * mac * signal);
      into[at + NULL_VARIANCE] = 2 * size * squares;
      into[at + NULL_TAIL] = 2 * size * size * size * squares * mac * mac;
    }
  }
}
