package dev.rvplan.design;

import dev.rvplan.common.Interval;
import dev.rvplan.fit.FittedGene;
import dev.rvplan.fit.GeneRate;
import dev.rvplan.fit.MaskFit;
import dev.rvplan.fit.MixtureFit;
import dev.rvplan.fit.Shares;
import dev.rvplan.model.Arm;
import dev.rvplan.model.Effect;
import dev.rvplan.numerics.IntegerBisection;
import dev.rvplan.numerics.RandomLattice;
import dev.rvplan.numerics.Special;
import dev.rvplan.pilot.Haplotypes;
import dev.rvplan.power.Correction;
import dev.rvplan.power.MaskPower;
import dev.rvplan.power.TestMethod;
import dev.rvplan.simulate.DrawnGene;
import dev.rvplan.simulate.GenePosterior;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gives genes their power, frequency and smallest detectable effect under one design. */
final class RegionPowers {
  private static final int ODDS_RATIOS = 22;

  /**
   * A detectable odds ratio rests on about so many of a gene's draws, or a third if that is more.
   */
  private static final int LADDER_DRAWS = 20;

  private final GeneBlock block;
  private final Masks masks;
  private final List<MaskPower> powers;
  private final List<double[]> qualifying;
  private final List<double[][]> unseen;
  private final double[] ratios;
  private final List<List<MaskPower>> ladder;
  private final double target;
  private final double controlDraws;

  RegionPowers(GeneBlock block, Question question) {
    this.block = block;
    masks = Masks.of(block.fit(), question.testing(), block.test());
    powers = masks.at(block.design());
    qualifying = masks.models.stream().map(model -> model.qualifying(block.design())).toList();
    unseen =
        IntStream.range(0, powers.size())
            .mapToObj(mask -> masks.posterior(mask).unseenByAncestry(qualifying.get(mask)))
            .toList();
    ratios = ladder(masks);
    ladder =
        Arrays.stream(ratios)
            .mapToObj(ratio -> masks.withOddsRatio(ratio).under(powers, 1))
            .toList();
    target = question.detectablePower();
    controlDraws =
        (double) block.fit().ploidy()
            * block.design().people(block.design().oneGroup() ? Arm.CASES : Arm.CONTROLS);
  }

  static double[] ladder(Masks masks) {
    return OddsRatios.ladder(masks.effect(), ODDS_RATIOS);
  }

  RegionPower of(FittedGene gene) {
    int count = powers.size();
    List<DrawnGene[]> draws = new ArrayList<>();
    List<RegionPower.InMask> rows = new ArrayList<>();
    double[][] chances = new double[count][];
    for (int mask = 0; mask < count; mask++) {
      GenePosterior.Of posterior = masks.posterior(gene, mask);
      DrawnGene[] own = masks.draw(posterior, mask, block.draws(), seed(gene, masks.group(mask)));
      MaskPower power = powers.get(mask);
      Correction correction = block.corrections().get(0).get(mask);
      chances[mask] = new double[own.length];
      double sum = 0;
      double variants = 0;
      for (int draw = 0; draw < own.length; draw++) {
        chances[mask][draw] =
            correction.chance(power.probit(own[draw], MaskPower.Grade.REPORTED, false));
        sum += chances[mask][draw];
        variants += draw % 4 == 0 ? power.rareVariants(own[draw]) / own[draw].shift() : 0;
      }
      rows.add(
          row(
              mask,
              frequency(posterior, own, qualifying.get(mask), gene.rates().get(mask).covered()),
              posterior.byAncestry(qualifying.get(mask), unseen.get(mask)),
              sum / own.length,
              variants / ((own.length + 3) >> 2)));
      draws.add(spread(own, chances[mask]));
    }
    double power = anyMask(chances);
    Double ratio = detectable(draws, power);
    boolean measured = masks.effect().phenotype().measured();
    return new RegionPower(
        gene.name(),
        power,
        rows.stream().mapToDouble(RegionPower.InMask::rareVariants).sum(),
        measured || ratio == null ? null : ratio,
        measured && ratio != null ? Double.valueOf(Math.log(ratio)) : null,
        rows);
  }

  /** The draws weigh ancestries as the test does, and the row is about the follow-up's controls. */
  private RegionPower.InMask row(
      int mask, Interval drawn, double[] byAncestry, double power, double variants) {
    MaskFit fit = masks.models.get(mask).fit();
    MixtureFit mixture = fit.mixture();
    if (mixture == null) {
      return new RegionPower.InMask(fit.name(), drawn, power, variants, Map.of());
    }
    Map<String, Double> ancestries = new TreeMap<>();
    IntStream.range(0, mixture.size())
        .filter(ancestry -> mixture.shares().overall().get(ancestry) > 0)
        .forEach(
            ancestry ->
                ancestries.put(
                    mixture.names().get(ancestry), drawn.estimate() * byAncestry[ancestry]));
    double scale = Shares.mean(mixture.shares().controls(), byAncestry);
    return new RegionPower.InMask(
        fit.name(),
        new Interval(scale * drawn.estimate(), scale * drawn.low(), scale * drawn.high()),
        power,
        variants,
        ancestries);
  }

  /** Genes with the same evidence get the same draws, and so the same power. */
  private static long seed(FittedGene gene, int mask) {
    GeneRate rate = gene.rates().get(mask);
    long seed = Math.round(1000 * Math.log(rate.share() * (1 + rate.frequency()) + 1e-300));
    for (Haplotypes seen : gene.counted().in(mask)) {
      seed = 1_000_003 * seed + 961L * seen.copies() + 31L * seen.variants() + seen.count();
    }
    return seed;
  }

  /** Masks that overlap are compared draw by draw, and the others by their means. */
  private double anyMask(double[][] chances) {
    double[] misses = new double[chances.length];
    for (int mask = 0; mask < chances.length; mask++) {
      double sum = 0;
      for (int draw = 0; draw < chances[mask].length; draw++) {
        double best = 0;
        for (int other = mask; other < chances.length; other++) {
          best = masks.group(other) == mask ? Math.max(best, chances[other][draw]) : best;
        }
        sum += best;
      }
      misses[mask] = 1 - sum / chances[mask].length;
    }
    return 1 - masks.allMiss(misses);
  }

  /** A few draws, evenly spread over their chances to reject. */
  private static DrawnGene[] spread(DrawnGene[] draws, double[] chances) {
    int[] order = new int[draws.length];
    Arrays.setAll(order, draw -> draw);
    IntArrays.quickSort(order, (first, second) -> Double.compare(chances[first], chances[second]));
    DrawnGene[] few =
        new DrawnGene[Math.max(LADDER_DRAWS, Math.min(10 * LADDER_DRAWS, draws.length / 3))];
    Arrays.setAll(few, i -> draws[order[(int) ((i + 0.5) * draws.length / few.length)]]);
    return few;
  }

  /**
   * The posterior mean; or the median where no pilot has looked, since the mean then hangs on
   * founder alleles that few genes have. The interval adds the allowance between cohorts, and the
   * sampling of the follow-up's controls.
   */
  private Interval frequency(
      GenePosterior.Of posterior, DrawnGene[] draws, double[] byNode, boolean covered) {
    double[] settled = new double[draws.length];
    double[] observed = new double[draws.length];
    double mean = 0;
    double drawnRare = 1e-300;
    for (int draw = 0; draw < draws.length; draw++) {
      DrawnGene gene = draws[draw];
      double frequency = gene.sum(byNode);
      settled[draw] = frequency / gene.shift();
      mean += settled[draw] / draws.length;
      drawnRare += gene.rare() / draws.length;
      double quantile =
          (draw * RandomLattice.goldenStep(draws.length) % draws.length + 0.5) / draws.length;
      observed[draw] = Special.poissonQuantile(frequency * controlDraws, quantile) / controlDraws;
    }
    // The known mean of the rare alleles takes most of the draws' noise out of that of the
    // qualifying ones.
    mean *=
        posterior.isPulled() ? 1 : 1 + (posterior.mean() - drawnRare) / Math.max(drawnRare, mean);
    if (!covered) {
      Arrays.sort(settled);
      mean = settled[draws.length / 2];
    }
    Arrays.sort(observed);
    double place = 0.025 * (draws.length + 1) - 1;
    int below = (int) place;
    int last = draws.length - 1;
    return new Interval(
        mean,
        Math.min(mean, observed[below] + (place - below) * (observed[below + 1] - observed[below])),
        Math.max(
            mean,
            observed[last - below]
                + (place - below) * (observed[last - below - 1] - observed[last - below])));
  }

  private double probitAt(int step, List<DrawnGene[]> draws) {
    double[][] chances = new double[draws.size()][];
    for (int mask = 0; mask < chances.length; mask++) {
      MaskPower power = ladder.get(step).get(mask);
      Correction correction = block.corrections().get(step + 1).get(mask);
      DrawnGene[] own = draws.get(mask);
      chances[mask] = new double[own.length];
      for (int draw = 0; draw < own.length; draw++) {
        chances[mask][draw] =
            correction.chance(power.probit(own[draw], MaskPower.Grade.BRIEF, true));
      }
    }
    return probit(anyMask(chances));
  }

  private static double probit(double chance) {
    return Special.probit(Math.max(1e-9, Math.min(1 - 1e-9, chance)));
  }

  /** Walks the ladder from a guess, on the side of the assumed odds ratio that its power shows. */
  private @Nullable Double detectable(List<DrawnGene[]> draws, double power) {
    double needed = Special.probit(target);
    double[] known = new double[ratios.length];
    Arrays.fill(known, Double.NaN);
    IntToDoubleFunction probit =
        step -> {
          known[step] = Double.isNaN(known[step]) ? probitAt(step, draws) : known[step];
          return known[step];
        };
    Effect effect = masks.lead().scenario().effect();
    double assumed = effect == null ? 0 : Math.abs(Math.log(effect.oddsRatio()));
    int weaker = stepsBelow(assumed);
    boolean enough =
        assumed > 0
            && power >= target
            && masks.lead().test().method().nullRate(false) != TestMethod.NullRate.CORRECTED;
    boolean tooWeak = assumed > 0 && power < target;
    int inside = tooWeak ? weaker - 1 : -1;
    int outside = enough ? weaker : ratios.length;
    int guess =
        stepsBelow(Math.max(0.7, assumed) * (needed + 3) / Math.max(1, probit(power) + 3)) - 1;
    int last =
        IntegerBisection.lastNear(
            step -> probit.applyAsDouble(step) < needed, guess, inside, outside);
    if (last + 1 == ratios.length && !enough) {
      return null;
    }
    if (last < 0) {
      return enough && weaker == 0 && effect != null ? effect.oddsRatio() : ratios[0];
    }
    boolean fromAssumed = tooWeak && last == inside;
    boolean toAssumed = enough && last + 1 == outside;
    double low = fromAssumed ? assumed : Math.abs(Math.log(ratios[last]));
    double high = toAssumed ? assumed : Math.abs(Math.log(ratios[last + 1]));
    double atLow = fromAssumed ? probit(power) : probit.applyAsDouble(last);
    double atHigh = toAssumed ? probit(power) : probit.applyAsDouble(last + 1);
    return Math.exp(
        Math.signum(Math.log(ratios[0]))
            * (low + (high - low) * (needed - atLow) / (atHigh - atLow)));
  }

  private int stepsBelow(double logRatio) {
    int steps = 0;
    while (steps < ratios.length && Math.abs(Math.log(ratios[steps])) < logRatio) {
      steps++;
    }
    return steps;
  }
}
