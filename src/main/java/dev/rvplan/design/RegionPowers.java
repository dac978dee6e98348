package dev.rvplan.design;

import dev.rvplan.common.Interval;
import dev.rvplan.fit.FittedGene;
import dev.rvplan.fit.GeneRate;
import dev.rvplan.fit.MaskFit;
import dev.rvplan.fit.MixtureFit;
import dev.rvplan.fit.Shares;
import dev.rvplan.model.Arm;
import dev.rvplan.numerics.RandomLattice;
import dev.rvplan.numerics.Special;
import dev.rvplan.pilot.Haplotypes;
import dev.rvplan.power.CarrierRates;
import dev.rvplan.power.Correction;
import dev.rvplan.power.MaskPower;
import dev.rvplan.simulate.DrawnGene;
import dev.rvplan.simulate.GenePosterior;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Gives genes their frequency, carriers and power under one design. For one thread. */
final class RegionPowers {
  /** Variants are averaged over every so-manieth draw. */
  private static final int STRIDE = 4;

  private static final int KNOWN_DRAWS = 61;
  private static final double LEAST_KNOWN = 1e-6;
  private static final int KNOWN_GENES = 58;

  private final GeneBlock block;
  private final Masks masks;
  private final List<MaskPower> powers;
  private final List<double[]> qualifying;
  private final List<double[][]> unseen;
  private final List<CarrierRates> carriers;
  private final double controlDraws;

  RegionPowers(GeneBlock block, Masks masks) {
    this.block = block;
    this.masks = masks;
    powers = masks.at(block.design());
    qualifying = masks.models.stream().map(model -> model.qualifying(block.design())).toList();
    unseen =
        IntStream.range(0, powers.size())
            .mapToObj(mask -> masks.posterior(mask).unseenByAncestry(qualifying.get(mask)))
            .toList();
    carriers = masks.models.stream().map(model -> new CarrierRates(model, block.design())).toList();
    controlDraws =
        (double) block.fit().ploidy()
            * block.design().people(block.design().oneGroup() ? Arm.CASES : Arm.CONTROLS);
  }

  /**
   * The genes' rows.
   *
   * @param target the power at which an effect counts as detectable
   */
  List<RegionPower> of(List<FittedGene> genes, double target) {
    GeneTracer tracer = new GeneTracer(block, masks, powers, target);
    return genes.stream().map(gene -> of(gene, tracer)).toList();
  }

  private RegionPower of(FittedGene gene, GeneTracer tracer) {
    List<RegionPower.InMask> rows = new ArrayList<>();
    List<DrawnGene[]> few = new ArrayList<>();
    double[][] chances = new double[powers.size()][];
    for (int mask = 0; mask < chances.length; mask++) {
      GenePosterior.Of posterior = masks.posterior(gene, mask);
      DrawnGene[] draws = masks.draw(posterior, mask, block.draws(), seed(gene, masks.group(mask)));
      chances[mask] = chances(mask, draws);
      rows.add(evaluate(mask, posterior, gene.rates().get(mask).covered(), draws, chances[mask]));
      few.add(GeneTracer.few(draws, chances[mask]));
    }
    double power = masks.anyMask(chances);
    GeneTracer.Trace trace = tracer.trace(few, power);
    Double ratio = trace.detectable();
    boolean measured = masks.effect().phenotype().measured();
    return new RegionPower(
        gene.name(),
        power,
        rows.stream().mapToDouble(RegionPower.InMask::rareVariants).sum(),
        measured || ratio == null ? null : ratio,
        measured && ratio != null ? Double.valueOf(Math.log(ratio)) : null,
        List.copyOf(rows),
        trace.curves());
  }

  /** In each mask, made-up genes whose cumulative frequencies rise from a millionth to a half. */
  List<RegionPower.InMask> ofKnownGenes() {
    List<RegionPower.InMask> rows = new ArrayList<>();
    for (int mask = 0; mask < powers.size(); mask++) {
      GenePosterior posterior = masks.posterior(mask);
      for (int step = 0; step < KNOWN_GENES; step++) {
        double frequency = LEAST_KNOWN * Math.pow(0.5 / LEAST_KNOWN, step / (KNOWN_GENES - 1.0));
        // A test that knows a gene by its share alone cannot be told its frequency.
        double given = masks.models.get(mask).byRate() ? 0 : frequency;
        double share =
            frequency / (1e-300 + posterior.of(new GeneRate(1, 0, false, given), List.of()).mean());
        if (share < 1e6) {
          GenePosterior.Of gene = posterior.of(new GeneRate(share, 0, false, given), List.of());
          DrawnGene[] draws = masks.draw(gene, mask, KNOWN_DRAWS, 0);
          rows.add(evaluate(mask, gene, false, draws, chances(mask, draws)));
        }
      }
    }
    return rows;
  }

  /** The chance that the test rejects in each draw. */
  private double[] chances(int mask, DrawnGene[] draws) {
    Correction correction = block.corrections().get(0).get(mask);
    double[] chances = new double[draws.length];
    Arrays.setAll(
        chances,
        draw ->
            correction.chance(
                powers.get(mask).probit(draws[draw], MaskPower.Grade.REPORTED, false)));
    return chances;
  }

  private RegionPower.InMask evaluate(
      int mask, GenePosterior.Of posterior, boolean covered, DrawnGene[] draws, double[] chances) {
    double sum = 0;
    double variants = 0;
    for (int draw = 0; draw < draws.length; draw++) {
      sum += chances[draw];
      variants +=
          draw % STRIDE == 0 ? powers.get(mask).rareVariants(draws[draw]) / draws[draw].shift() : 0;
    }
    return row(
        mask,
        frequency(posterior, draws, qualifying.get(mask), covered),
        posterior.byAncestry(qualifying.get(mask), unseen.get(mask)),
        sum / draws.length,
        variants / Math.ceil((double) draws.length / STRIDE),
        carriers(mask, draws));
  }

  /** As ratios to the same draws' frequency, in which most of their noise cancels. */
  private Carriers carriers(int mask, DrawnGene[] draws) {
    CarrierRates rates = carriers.get(mask);
    double frequency = 1e-300;
    double haplotypes = 0;
    double cases = 0;
    double controls = 0;
    for (DrawnGene gene : draws) {
      frequency += gene.sum(qualifying.get(mask)) / gene.shift();
      haplotypes += gene.sumOfHaplotypes(qualifying.get(mask)) / gene.shift();
      cases += rates.inPerson(gene, Arm.CASES) / gene.shift();
      controls += rates.inPerson(gene, Arm.CONTROLS) / gene.shift();
    }
    return new Carriers(
        block.fit().ploidy() * haplotypes / frequency,
        rates.known() ? cases / frequency : Double.NaN,
        rates.known() ? controls / frequency : Double.NaN);
  }

  /** The draws weigh ancestries as the test does, and the row is about the follow-up's controls. */
  private RegionPower.InMask row(
      int mask,
      Interval drawn,
      double[] byAncestry,
      double power,
      double variants,
      Carriers carried) {
    MaskFit fit = masks.models.get(mask).fit();
    MixtureFit mixture = fit.mixture();
    if (mixture == null) {
      return new RegionPower.InMask(fit.name(), drawn, power, variants, Map.of(), carried);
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
        ancestries,
        carried);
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
}
