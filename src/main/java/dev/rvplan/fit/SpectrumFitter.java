package dev.rvplan.fit;

import dev.rvplan.common.Tuning;
import dev.rvplan.model.BetaProcess;
import dev.rvplan.model.RateMeasure;
import dev.rvplan.numerics.Variates;
import dev.rvplan.pilot.AlleleCountBins;
import dev.rvplan.pilot.Spectrum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresOptimizer;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.util.Pair;

/**
 * Fits rate measures to one spectrum by least squares on Poisson deviance residuals, which is the
 * same as maximising the posterior.
 *
 * <p>Linked variants share their carriers, so real k-ton counts come in clumps that grow with k. A
 * plain Poisson fit chases those clumps and neglects the singletons, on which forecasts depend. The
 * default fit therefore lets the evidence choose how noisy the classes are, and which family fits.
 */
final class SpectrumFitter {

  private static final double STEP = 1e-5;

  private final SpectrumKernel kernel;
  private final FixedParameters pins;
  private final double[] counts;
  private final double singletons;
  private final double singletonsKept;
  private final int rareClasses;
  private final boolean complete;
  private final Map<BetaProcess, double[]> unitCounts = new HashMap<>();

  /**
   * Sets up fits to a spectrum.
   *
   * @param readDraws the chromosomes that were read; above half of them, counts tell little of rare
   *     variants, and depend on which allele happens to be the reference
   * @param outlyingSingletons how many singletons the default fit should leave out
   */
  SpectrumFitter(
      SpectrumKernel kernel,
      Spectrum spectrum,
      double readDraws,
      FixedParameters pins,
      double outlyingSingletons) {
    this.kernel = kernel;
    this.pins = pins;
    counts = kernel.classify(spectrum);
    singletonsKept = 1 - outlyingSingletons / Math.max(1, counts[0]);
    singletons = Math.max(counts[0] - kernel.background()[0], 0.01 * spectrum.variants()) + 1;
    rareClasses =
        Math.max(
            1,
            Math.min(kernel.classes(), AlleleCountBins.within((int) Math.ceil(readDraws / 2) - 1)));
    complete = spectrum.complete();
  }

  double[] counts() {
    return counts.clone();
  }

  int rareClasses() {
    return rareClasses;
  }

  /** The paper's estimate: Poisson maximum likelihood on the whole spectrum. */
  SpectrumFit paper() {
    if (pins.whole().isPresent()) {
      return SpectrumFit.given(pins.whole().get());
    }
    double[] start = PriorFamily.ONE.means();
    SpectrumFit guided = solve(PriorFamily.ONE, 0, counts, start, start);
    return best(
        List.of(
            solve(PriorFamily.PAPER, 0, counts, start, start),
            solve(PriorFamily.PAPER, 0, counts, start, toArray(guided.parameters()))));
  }

  /** The default estimate. */
  SpectrumFit forecaster() {
    List<SpectrumFit> candidates = new ArrayList<>();
    for (PriorFamily family : List.of(PriorFamily.ONE, PriorFamily.TWO)) {
      double[] start = family.means();
      for (double noise : Tuning.NOISE_LEVELS) {
        SpectrumFit curve = solve(family, noise, counts, family.means(), start);
        start = toArray(curve.parameters());
        candidates.add(curve);
      }
    }
    double top = candidates.stream().mapToDouble(SpectrumFitter::logPosterior).max().orElseThrow();
    ToDoubleFunction<SpectrumFit> weight = curve -> Math.exp(logPosterior(curve) - top);
    Map<String, Double> support =
        candidates.stream()
            .collect(
                Collectors.groupingBy(
                    SpectrumFit::family, TreeMap::new, Collectors.summingDouble(weight)));
    String family = Collections.max(support.entrySet(), Map.Entry.comparingByValue()).getKey();
    return candidates.stream()
        .filter(curve -> curve.family().equals(family))
        .max(Comparator.comparingDouble(weight))
        .orElseThrow();
  }

  /**
   * Two accounts share the prior about equally: unlinked draws from one beta process, and a real
   * genome, which is linked and has two components. The other combinations need strong evidence.
   */
  private static double logPosterior(SpectrumFit curve) {
    boolean one = curve.family().equals(PriorFamily.ONE.name());
    double prior =
        curve.noise() == 0
            ? (one ? 1 : Tuning.UNUSUAL_PAIRING)
            : (one ? Tuning.UNUSUAL_PAIRING : 1) / (Tuning.NOISE_LEVELS.size() - 1);
    return curve.logEvidence() + Math.log(prior);
  }

  private static SpectrumFit best(List<SpectrumFit> curves) {
    return Collections.max(curves, Comparator.comparingDouble(SpectrumFit::logEvidence));
  }

  /**
   * The same fit to resampled counts, under a prior whose centre is itself drawn from the prior.
   * What the data cannot determine then varies between copies as much as the prior allows.
   */
  RateMeasure refit(SpectrumFit curve, double[] resampled, Variates random) {
    if (curve.isGiven()) {
      return curve.measure();
    }
    PriorFamily family = PriorFamily.valueOf(curve.family());
    double[] centre = family.means();
    for (int i = 0; family != PriorFamily.PAPER && i < centre.length; i++) {
      centre[i] += family.deviation(i) * random.normal();
    }
    return solve(family, curve.noise(), resampled, centre, toArray(curve.parameters())).measure();
  }

  /** The variance of a class's count over its mean. */
  double dispersion(int index, double noise) {
    double k = AlleleCountBins.least(Math.min(index, AlleleCountBins.ALL - 1));
    return 1 + noise * k;
  }

  double[] expected(RateMeasure measure) {
    double[] expected = kernel.background();
    double[] variants = kernel.expected(measure);
    Arrays.setAll(expected, index -> expected[index] + variants[index]);
    return expected;
  }

  private SpectrumFit solve(
      PriorFamily family, double noise, double[] raw, double[] centre, double[] start) {
    double[] observed = raw.clone();
    observed[0] *= family == PriorFamily.PAPER ? 1 : singletonsKept;
    int used =
        family != PriorFamily.PAPER ? rareClasses : complete ? kernel.classes() + 1 : rareClasses;
    double[] variances = new double[used];
    Arrays.setAll(
        variances,
        index ->
            family == PriorFamily.PAPER
                ? 1
                : dispersion(index, noise) + Tuning.MISFIT * Tuning.MISFIT * counts[index]);
    Function<double[], double[]> residuals =
        parameters -> residuals(family, parameters, observed, variances, centre);
    unitCounts.clear();
    try {
      LeastSquaresOptimizer.Optimum optimum =
          new LevenbergMarquardtOptimizer()
              .withInitialStepBoundFactor(1)
              .withCostRelativeTolerance(1e-7)
              .withParameterRelativeTolerance(1e-6)
              .optimize(
                  new LeastSquaresBuilder()
                      .model(point -> linearise(residuals, point.toArray()))
                      .start(start)
                      .target(new double[used + centre.length])
                      .maxEvaluations(400)
                      .maxIterations(400)
                      .build());
      double[] found = optimum.getPoint().toArray();
      double logEvidence = -0.5 * optimum.getCost() * optimum.getCost();
      if (family != PriorFamily.PAPER) {
        // Laplace's approximation, with the constants that differ between families and noise
        // levels.
        RealMatrix jacobian = optimum.getJacobian();
        logEvidence -=
            0.5
                    * Math.log(
                        new LUDecomposition(jacobian.transpose().multiply(jacobian))
                            .getDeterminant())
                + IntStream.range(0, centre.length)
                    .mapToDouble(i -> Math.log(family.deviation(i)))
                    .sum()
                + 0.5 * Arrays.stream(variances).map(Math::log).sum();
      }
      return curve(
          family,
          noise,
          found,
          Double.isFinite(logEvidence) ? logEvidence : -Double.MAX_VALUE,
          true);
    } catch (MathIllegalStateException e) {
      return curve(family, noise, start, -Double.MAX_VALUE, false);
    }
  }

  private SpectrumFit curve(
      PriorFamily family,
      double noise,
      double[] parameters,
      double logEvidence,
      boolean converged) {
    return new SpectrumFit(
        new RateMeasure(components(family, parameters)),
        family.name(),
        noise,
        Arrays.stream(parameters).boxed().toList(),
        logEvidence,
        converged);
  }

  private List<BetaProcess> components(PriorFamily family, double[] parameters) {
    List<BetaProcess> shapes = family.shapes(parameters, pins, kernel.mostConcentration());
    double unscaled = shapes.stream().mapToDouble(shape -> shape.mass() * perMass(shape)[0]).sum();
    Double given = pins.mass();
    double scale =
        given != null
            ? given
            : singletons
                * Math.exp(PriorFamily.clamp(parameters[0], -30, 30))
                / Math.max(unscaled, 1e-200);
    return shapes.stream().map(shape -> shape.withMass(scale * shape.mass())).toList();
  }

  private double[] perMass(BetaProcess shape) {
    return unitCounts.computeIfAbsent(
        shape.withMass(1), unit -> kernel.expected(RateMeasure.of(unit)));
  }

  private double[] residuals(
      PriorFamily family,
      double[] parameters,
      double[] observed,
      double[] variances,
      double[] centre) {
    double[] means = kernel.background();
    for (BetaProcess component : components(family, parameters)) {
      double[] unit = perMass(component);
      Arrays.setAll(means, index -> means[index] + component.mass() * unit[index]);
    }
    double[] residuals = new double[variances.length + parameters.length];
    for (int index = 0; index < variances.length; index++) {
      residuals[index] =
          deviance(observed[index], means[index] + 1e-9) / Math.sqrt(variances[index]);
    }
    for (int i = 0; i < parameters.length; i++) {
      residuals[variances.length + i] = (parameters[i] - centre[i]) / family.deviation(i);
    }
    return residuals;
  }

  /** The signed root of the Poisson deviance, by its series where the formula would cancel. */
  private static double deviance(double observed, double mean) {
    double excess = observed / mean - 1;
    if (Math.abs(excess) < 1e-3) {
      return Math.sqrt(mean) * excess * (1 - excess / 6);
    }
    return Math.signum(excess)
        * Math.sqrt(
            2 * ((observed > 0 ? observed * Math.log(observed / mean) : 0) - observed + mean));
  }

  private static Pair<RealVector, RealMatrix> linearise(
      Function<double[], double[]> residuals, double[] point) {
    double[] values = residuals.apply(point);
    RealMatrix jacobian = new Array2DRowRealMatrix(values.length, point.length);
    for (int i = 0; i < point.length; i++) {
      double[] moved = point.clone();
      moved[i] += STEP;
      double[] changed = residuals.apply(moved);
      for (int row = 0; row < values.length; row++) {
        jacobian.setEntry(row, i, (changed[row] - values[row]) / STEP);
      }
    }
    return Pair.create(new ArrayRealVector(values, false), jacobian);
  }

  private static double[] toArray(List<Double> values) {
    return values.stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** Which of its parameters' bounds a single process has reached, or the empty string. */
  String boundary(BetaProcess process) {
    double shape = process.concentration() + process.discount();
    if (pins.discount() == null && (process.discount() < 0.005 || process.discount() > 0.98)) {
      return process.discount() < 0.5 ? "discount at 0" : "discount near 1";
    }
    if (pins.concentration() == null && (shape < 0.01 || shape > kernel.mostConcentration() / 10)) {
      return shape < 1 ? "concentration at minus the discount" : "concentration without bound";
    }
    return "";
  }
}
