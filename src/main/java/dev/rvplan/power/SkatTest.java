package dev.rvplan.power;

import dev.rvplan.common.Citation;
import dev.rvplan.common.Tuning;
import dev.rvplan.model.Arm;
import dev.rvplan.model.Design;
import dev.rvplan.model.Dispersion;
import dev.rvplan.numerics.Special;
import dev.rvplan.numerics.Welch;
import dev.rvplan.numerics.WilsonHilferty;
import dev.rvplan.simulate.SimulatedVariant;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The sequence kernel association test of Wu et al. (2011), for unlinked variants and no
 * covariates.
 *
 * <p>Designs are compared by matching three moments of Q under the null and the alternative, as in
 * that paper and Lee et al. (2012). The sums run over the joint spectrum, so they include variants
 * that no one has seen yet. Reported powers come from {@link SmallCounts}, because even in a large
 * gene a few variants near the frequency limit dominate Q.
 */
final class SkatTest implements TestMethod {
  static final String NAME = "skat";

  static final Citation WU =
      new Citation(
          "Wu et al. 2011",
          "Wu MC, Lee S, Cai T, Li Y, Boehnke M, Lin X (2011). Rare-variant association testing for"
              + " sequencing data with the sequence kernel association test. American Journal of"
              + " Human Genetics 89:82-93.");

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Set<Trait> traits() {
    return EnumSet.of(
        Trait.POOLS_ARMS,
        Trait.TAKES_WEIGHTS,
        Trait.WEIGHTED_BY_DEFAULT,
        Trait.UNDIRECTED,
        Trait.MAF_BY_DEFAULT);
  }

  @Override
  public List<Citation> citations() {
    return List.of(WU);
  }

  @Override
  public String describe(AssociationTest test, Design design) {
    return test.weights() + "SKAT test of variants";
  }

  @Override
  public NullRate nullRate(boolean drifts) {
    return drifts ? NullRate.CORRECTED : NullRate.NOMINAL;
  }

  @Override
  public Rejection rejection(AssociationTest test, Scenario scenario, Design design) {
    return new Rate(
        test,
        new RareCells(test.rarity(), scenario, design),
        (double) design.cases() / (design.cases() + design.controls()));
  }

  @Override
  public PValue pValue(AssociationTest test, Scenario scenario, Design design) {
    return study -> {
      int people = study.people(Arm.CASES) + study.people(Arm.CONTROLS);
      List<SimulatedVariant> rare = test.pooledRare(study);
      if (rare.isEmpty()) {
        return 1;
      }
      SkatNull distribution =
          new SkatNull(
              test,
              rare.stream().mapToInt(SimulatedVariant::copies).distinct().sorted().toArray(),
              study.draws(),
              (double) study.people(Arm.CASES) / people);
      double[] variants = new double[distribution.kinds()];
      double q = 0;
      for (SimulatedVariant variant : rare) {
        int kind = distribution.kindOf(variant.copies());
        variants[kind]++;
        q += distribution.term(kind, variant.copies(Arm.CASES));
      }
      return Special.normal(-distribution.solve(variants, SkatNull.Point::q, q, 0).z());
    };
  }

  private static final class Rate implements Rejection {
    private final RareCells cells;
    private final SkatNull distribution;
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

    Rate(AssociationTest test, RareCells cells, double caseShare) {
      this.cells = cells;
      level = test.level();
      needed = -Special.probit(level);
      distribution =
          new SkatNull(
              test, Arrays.stream(cells.copies).distinct().toArray(), cells.draws, caseShare);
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
      SkatNull.Point point = distribution.solve(variants, SkatNull.Point::z, needed, lastTilt);
      boolean reached = point.z() > needed - 0.01;
      if (!reached) {
        // These counts cannot reject at all. The ones that can have more variants, each near its
        // extreme.
        point = distribution.solve(variants, SkatNull.Point::evidence, 0.9 * point.evidence(), 0);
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
    public double dispersion(Dispersion measured, double share) {
      return measured.in(share, cells.allelesPerControl);
    }

    @Override
    public double rareVariants(Arm arm) {
      return cells.carriedBy(arm);
    }
  }
}
