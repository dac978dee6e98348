package dev.rvplan.simulate;

import dev.rvplan.model.BetaProcess;
import dev.rvplan.model.FrequencyLaw;
import dev.rvplan.numerics.Special;
import dev.rvplan.numerics.Variates;
import java.util.List;

/**
 * The hierarchical model for any number of cohorts, without truncation.
 *
 * <p>Base frequencies above a cut-off ε are finitely many, and are drawn by thinning. Those below
 * it are infinitely many, and at a high discount they make most of the singletons. Only finitely
 * many of them are ever carried, though, so they are drawn through their first carrier: each
 * chromosome proposes variants at a rate in proportion to θ₀, and keeps those that no earlier one
 * has.
 */
final class SharedSampler implements VariantSampler {
  /** Past this many times the reciprocal of c + σ, the density is below 10⁻²¹ of its peak. */
  private static final double FADED = 50;

  private final BetaProcess process;
  private final List<FrequencyLaw> laws;
  private final int[] draws;
  private final boolean[] drifts;
  private final double scale;
  private final double cutOff;

  /** Whether most alleles lie below the cut-off, so that their own law makes good proposals. */
  private final boolean mostlyRare;

  /** Cumulative by cohort: a bound on the chance of holding a first carrier, per unit of θ₀. */
  private final double[] proposals;

  SharedSampler(BetaProcess process, List<FrequencyLaw> laws, int[] draws) {
    this.process = process;
    this.laws = laws;
    this.draws = draws.clone();
    drifts = new boolean[draws.length];
    for (int cohort = 0; cohort < draws.length; cohort++) {
      drifts[cohort] = laws.get(cohort).driftsIn(draws[cohort]);
    }
    scale = Math.exp(process.logScale());
    cutOff = 1 / Math.max(proposals(0.5)[draws.length - 1], 2);
    mostlyRare = process.shape() * cutOff > 1;
    proposals = proposals(cutOff);
  }

  private double[] proposals(double most) {
    double[] cumulative = new double[draws.length];
    for (int cohort = 0; cohort < draws.length; cohort++) {
      FrequencyLaw law = laws.get(cohort);
      double floor = law.precision() * (1 - most);
      double reach =
          drifts[cohort]
              ? Math.log1p(draws[cohort] / floor) / Math.log1p(1 / floor)
              : draws[cohort];
      cumulative[cohort] =
          (cohort == 0 ? 0 : cumulative[cohort - 1]) + law.largestRatio() / (1 - most) * reach;
    }
    return cumulative;
  }

  private double exponent() {
    return process.concentration() + process.discount() - 1;
  }

  /** The largest (1 − θ)^(c+σ−1) between two frequencies. */
  private double ceiling(double low, double high) {
    return Math.pow(1 - (exponent() > 0 ? low : high), exponent());
  }

  @Override
  public double work() {
    double work = rareRate();
    for (double low = cutOff; low < 0.5; low *= 2) {
      work += scale * top(low, Math.min(2 * low, 0.5));
    }
    return work;
  }

  /** The largest θ ν(θ) / scale between two frequencies, or a little more. */
  private double top(double low, double high) {
    return Math.pow(process.discount() < 0 ? high : low, -process.discount()) * ceiling(low, high);
  }

  private double rareRate() {
    if (mostlyRare) {
      return process.mass() * proposals[draws.length - 1];
    }
    double power = 1 - process.discount();
    return scale
        * ceiling(0, cutOff)
        * proposals[draws.length - 1]
        * Math.pow(cutOff, power)
        / power;
  }

  @Override
  public void draw(Variates random, Sink variants) {
    for (int left = random.poisson(rareRate()); left > 0; left--) {
      double frequency =
          mostlyRare
              ? random.beta(1 - process.discount(), process.shape())
              : cutOff * Math.pow(random.uniform(), 1 / (1 - process.discount()));
      if (mostlyRare
          ? frequency < cutOff
          : random.uniform() * ceiling(0, cutOff) <= Math.pow(1 - frequency, exponent())) {
        throughFirstCarrier(frequency, random, variants);
      }
    }
    for (double low = cutOff; low < 0.5 && low * exponent() < FADED; low *= 2) {
      double high = Math.min(2 * low, 0.5);
      double span = Math.log(high / low);
      double top = top(low, high);
      for (int left = random.poisson(scale * top * span); left > 0; left--) {
        double frequency = low * Math.exp(span * random.uniform());
        if (random.uniform() * top
            <= Math.pow(frequency, -process.discount()) * Math.pow(1 - frequency, exponent())) {
          fill(new int[draws.length], 0, frequency, 1 - frequency, random, variants);
        }
      }
    }
    double shape = exponent() + 1;
    for (int left = random.poisson(scale * Math.pow(2, 1 + process.discount() - shape) / shape);
        left > 0;
        left--) {
      double complement = 0.5 * Math.pow(random.uniform(), 1 / shape);
      if (random.uniform() <= Math.pow(2 * (1 - complement), -1 - process.discount())) {
        fill(new int[draws.length], 0, 1 - complement, complement, random, variants);
      }
    }
  }

  private void throughFirstCarrier(double frequency, Variates random, Sink variants) {
    int cohort = random.pick(proposals, proposals.length);
    FrequencyLaw law = laws.get(cohort);
    double ratio = law.ratio(frequency);
    double bound = law.largestRatio() / (1 - cutOff);
    double odds = ratio * frequency;
    double b = law.precision();
    int earlier;
    double keep;
    if (drifts[cohort]) {
      double floor = b * (1 - cutOff);
      earlier =
          (int)
              Math.min(
                  draws[cohort] - 1,
                  floor * Math.expm1(random.uniform() * Math.log1p(draws[cohort] / floor)));
      keep =
          ratio
              * b
              / (b * (odds + 1 - frequency) + earlier)
              / (bound * Math.log1p(1 / (floor + earlier)) / Math.log1p(1 / floor));
    } else {
      earlier = random.below(draws[cohort]);
      keep = ratio / (odds + 1 - frequency) / bound;
    }
    double logNone = logNone(cohort, earlier, frequency);
    for (int before = 0; before < cohort; before++) {
      logNone += logNone(before, draws[before], frequency);
    }
    if (random.uniform() <= keep * Math.exp(logNone)) {
      double own =
          drifts[cohort]
              ? random.beta(odds * b + 1, b * (1 - frequency) + earlier)
              : odds / (odds + 1 - frequency);
      int[] copies = new int[draws.length];
      copies[cohort] = 1 + random.binomial(draws[cohort] - earlier - 1, own);
      fill(copies, cohort + 1, frequency, 1 - frequency, random, variants);
    }
  }

  private double logNone(int cohort, int chromosomes, double frequency) {
    FrequencyLaw law = laws.get(cohort);
    double odds = law.ratio(frequency) * frequency;
    return drifts[cohort]
        ? Special.logNoSuccess(
            odds * law.precision(), (1 - frequency) * law.precision(), chromosomes)
        : -chromosomes * Math.log1p(odds / (1 - frequency));
  }

  private void fill(
      int[] copies,
      int firstCohort,
      double frequency,
      double complement,
      Variates random,
      Sink variants) {
    boolean carried = firstCohort > 0;
    for (int cohort = firstCohort; cohort < draws.length; cohort++) {
      FrequencyLaw law = laws.get(cohort);
      double odds = law.ratio(frequency) * frequency;
      double own =
          drifts[cohort]
              ? random.beta(odds * law.precision(), complement * law.precision())
              : odds / (odds + complement);
      copies[cohort] = random.binomial(draws[cohort], own);
      carried |= copies[cohort] > 0;
    }
    if (carried) {
      variants.accept(copies, laws.get(0).shift(frequency));
    }
  }
}
