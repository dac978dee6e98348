package dev.rvplan.power;

import dev.rvplan.common.Tuning;
import dev.rvplan.model.Arm;
import dev.rvplan.model.Design;
import dev.rvplan.numerics.Special;
import dev.rvplan.numerics.Welch;
import dev.rvplan.numerics.WilsonHilferty;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * SKAT's power by formula. Designs are compared by matching three moments of Q under the null and
 * the alternative, as in Wu et al. (2011). The sums run over the joint spectrum, so they include
 * variants that no one has seen yet. Reported powers come from {@link SmallCounts}, because even in
 * a large gene a few variants near the frequency limit dominate Q.
 */
class SkatRate implements Rejection {
  private final RareCells cells;
  private final SkatSaddlepoint distribution;
  private final double needed;
  private final double level;
  private final int[] kinds;
  private final double[] terms;

  /**
   * The first three cumulants of Q: under the null, and of Q less its null mean under the model.
   */
  private final double[] underNull = new double[3];

  private final double[] excess = new double[3];
  private double lastTilt;

  SkatRate(AssociationTest test, Scenario scenario, Design design) {
    cells = new RareCells(test.rarity(), scenario, design);
    level = test.level();
    needed = -Special.probit(level);
    distribution =
        new SkatSaddlepoint(
            test,
            Arrays.stream(cells.copies).distinct().toArray(),
            cells.draws,
            design.caseShare());
    kinds = Arrays.stream(cells.copies).map(distribution::kindOf).toArray();
    terms =
        IntStream.range(0, cells.size())
            .mapToDouble(cell -> distribution.term(kinds[cell], cells.inCases[cell]))
            .toArray();
    double[][] cumulants =
        IntStream.range(0, distribution.kinds())
            .mapToObj(distribution::cumulants)
            .toArray(double[][]::new);
    for (int cell = 0; cell < cells.size(); cell++) {
      double centred = terms[cell] - cumulants[kinds[cell]][0];
      double power = 1;
      for (int order = 0; order < 3; order++) {
        power *= centred;
        underNull[order] += cells.variants[cell] * cumulants[kinds[cell]][order];
        excess[order] += cells.variants[cell] * power;
      }
    }
  }

  @Override
  public double rough(double scale) {
    if (!(scale * underNull[1] > 1e-100 && scale * excess[1] > 1e-100)) {
      return Evaluation.NEVER;
    }
    double critical =
        Math.sqrt(scale * underNull[1])
            * WilsonHilferty.fromNormal(needed, Math.min(2.8, skewness(underNull, scale)));
    return Math.max(
        Evaluation.NEVER,
        -WilsonHilferty.toNormal(
            (critical - scale * excess[0]) / Math.sqrt(scale * excess[1]),
            skewness(excess, scale)));
  }

  private static double skewness(double[] cumulants, double scale) {
    return Math.max(0, cumulants[2] / Math.pow(cumulants[1], 1.5) / Math.sqrt(scale));
  }

  @Override
  public double exact(double scale) {
    double rough = rough(scale);
    if (rough == Evaluation.NEVER) {
      return rough;
    }
    lastTilt = 0;
    double probit = SmallCounts.probit(SmallCounts.chance(cells, scale, this::tangent));
    return probit > 4 && rough > 4 ? rough : probit;
  }

  /** At a fixed tilt, the evidence against the null is a sum over variants. */
  private SmallCounts.Threshold tangent(double[] counts, double[] scores) {
    double[] variants = new double[distribution.kinds()];
    for (int cell = 0; cell < counts.length; cell++) {
      variants[kinds[cell]] += counts[cell];
    }
    SkatSaddlepoint.Point point =
        distribution.solve(variants, SkatSaddlepoint.Point::z, needed, lastTilt);
    boolean reached = point.z() > needed - 0.01;
    if (!reached) {
      // These counts cannot reject at all. The ones that can have more variants, each near its
      // extreme.
      point =
          distribution.solve(variants, SkatSaddlepoint.Point::evidence, 0.9 * point.evidence(), 0);
    }
    lastTilt = point.tilt();
    double[] departures = new double[scores.length];
    double product = 0;
    for (int cell = 0; cell < scores.length; cell++) {
      int kind = kinds[cell];
      // The last term is the saddlepoint's prefactor, which grows with the tilted variance.
      scores[cell] =
          counts[cell] == 0
              ? 0
              : point.tilt() * terms[cell]
                  - distribution.generating(kind, 0)
                  + (reached ? distribution.generating(kind, 2) / (2 * point.variance()) : 0);
      departures[cell] = terms[cell] - distribution.generating(kind, 1);
      product += counts[cell] * departures[cell] * scores[cell];
    }
    if (!reached) {
      return new SmallCounts.Threshold(-Math.log(level) - 1, 0);
    }
    // The real test picks the best tilt for each study, and gains this much evidence on average.
    double alongBoundary =
        RareCells.moment(counts, departures, 2)
            - product * product / Math.max(RareCells.moment(counts, scores, 2), 1e-300);
    double gain =
        Math.min(
            Tuning.MOST_SKAT_GAIN * point.evidence(),
            Math.max(0, alongBoundary) / (2 * point.variance()));
    return new SmallCounts.Threshold(point.evidence() + 0.5 - gain, 0);
  }

  @Override
  public Welch statistic(double scale) {
    boolean varies = underNull[1] > 0;
    return new Welch(
        varies ? excess[0] * Math.sqrt(scale / underNull[1]) : 0,
        varies ? 2 * scale * underNull[0] * underNull[0] / underNull[1] : 0);
  }

  @Override
  public double allelesPerControl() {
    return cells.allelesPerControl;
  }

  @Override
  public double rareVariants(Arm arm) {
    return cells.carriedBy(arm);
  }
}
