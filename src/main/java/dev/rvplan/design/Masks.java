package dev.rvplan.design;

import static java.util.Objects.requireNonNull;

import dev.rvplan.fit.Fit;
import dev.rvplan.fit.FittedGene;
import dev.rvplan.fit.GeneFit;
import dev.rvplan.fit.MaskFit;
import dev.rvplan.model.Arm;
import dev.rvplan.model.CohortModel;
import dev.rvplan.model.Design;
import dev.rvplan.model.Dispersion;
import dev.rvplan.model.Drift;
import dev.rvplan.model.Effect;
import dev.rvplan.model.EffectComponent;
import dev.rvplan.model.FrequencyLaw;
import dev.rvplan.model.HierarchicalModel;
import dev.rvplan.model.Rarity;
import dev.rvplan.model.RateMeasure;
import dev.rvplan.numerics.Variates;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.power.Evaluation;
import dev.rvplan.power.MaskModel;
import dev.rvplan.power.MaskPower;
import dev.rvplan.power.Scenario;
import dev.rvplan.simulate.DrawnGene;
import dev.rvplan.simulate.GenePosterior;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * A study's masks, each with its test, its effect and the posterior of its genes. For one thread.
 */
final class Masks {
  /** Stands in for an effect that is fitted, where odds ratios are to be tried. */
  static final Effect PLAIN = new Effect(2, 1, 0, 0, 0, true, Drift.NONE);

  final List<MaskModel> models;
  private final List<GenePosterior> posteriors;
  private final int[] groups;

  private Masks(List<MaskModel> models, List<GenePosterior> posteriors) {
    this.models = models;
    this.posteriors = posteriors;
    groups = models.stream().mapToInt(model -> model.fit().group()).toArray();
  }

  /** The masks of a fit, under a test at the level that each gene and mask must reach. */
  static Masks of(Fit fit, Testing testing, AssociationTest test) {
    GeneFit genes = fit.genes();
    Scenario whole = testing.scenario(fit);
    double all = genes.masks().stream().mapToDouble(Masks::mass).sum();
    List<MaskModel> models = new ArrayList<>();
    for (MaskFit mask : genes.masks()) {
      Rarity rarity = mask.spec().rarityUnder(test.rarity());
      Effect effect = mask.spec().effect();
      HierarchicalModel model =
          effect == null
              ? (HierarchicalModel) fit.requireArms().model()
              : effect.on(mask.measure());
      models.add(
          new MaskModel(
              mask,
              test.withRarity(rarity),
              Scenario.of(
                  model,
                  whole.protocol(),
                  whole.known(),
                  testing.dispersion(Dispersion.NONE),
                  rarity,
                  effect),
              // The pilot's alleles tell nothing of variants that it lacks, or of arms that have
              // drifted.
              !genes.knowsAlleles() || testing.newOnly() || model.drifts(1),
              mass(mask) / all / mask.allShares()));
    }
    return new Masks(models, posteriors(models, UnaryOperator.identity()));
  }

  private static List<GenePosterior> posteriors(List<MaskModel> models, UnaryOperator<MaskFit> as) {
    return models.stream()
        .map(each -> new GenePosterior(as.apply(each.fit()), each.test().rarity().mostFrequency()))
        .toList();
  }

  private static double mass(MaskFit mask) {
    return mask.measure().mass() * mask.allShares();
  }

  /** The first mask with an effect, which stands for the study where one must. */
  MaskModel lead() {
    return models.stream()
        .filter(model -> model.scenario().hasEffect())
        .findFirst()
        .orElse(models.get(0));
  }

  /** The lead's effect, or a plain one if that is fitted. */
  Effect effect() {
    return Objects.requireNonNullElse(lead().scenario().effect(), PLAIN);
  }

  private Masks changed(UnaryOperator<MaskModel> change) {
    return new Masks(models.stream().map(change).toList(), posteriors);
  }

  Masks withKind(String kind) {
    return changed(model -> model.with(model.test().withKind(kind)));
  }

  /** The lead at an odds ratio, and the other masks' log odds ratios in proportion. */
  Masks withOddsRatio(double ratio) {
    double lead = Math.log(effect().oddsRatio());
    return changed(
        model -> {
          Effect own = Objects.requireNonNullElse(model.scenario().effect(), PLAIN);
          return model.with(
              model
                  .scenario()
                  .with(
                      own.withOddsRatio(
                          lead == 0 ? ratio : Math.pow(ratio, Math.log(own.oddsRatio()) / lead))));
        });
  }

  /** The masks under another fitted model of both arms. */
  Masks with(CohortModel arms) {
    return changed(model -> model.with(model.scenario().with(arms, model.scenario().dispersion())));
  }

  /** The masks for genes whose cumulative frequency is given, and holds exactly. */
  Masks ofKnownGenes() {
    return new Masks(models, posteriors(models, MaskFit::withoutAllowance));
  }

  /** The masks under one resample, in which the fit's model of both arms is this one. */
  Masks under(int copy, CohortModel arms) {
    return changed(
        model -> {
          Scenario scenario = model.scenario();
          Effect effect = scenario.effect();
          List<RateMeasure> copies = model.fit().copies();
          return copies.isEmpty()
              ? model
              : model.with(
                  scenario.with(
                      effect == null ? arms : effect.on(copies.get(copy)), scenario.dispersion()));
        });
  }

  List<MaskPower> at(Design design) {
    return models.stream().map(model -> model.at(design)).toList();
  }

  /**
   * These masks' powers at the design of some others', from which they differ only in effect or
   * fit.
   */
  List<MaskPower> under(List<MaskPower> others, double factor) {
    return IntStream.range(0, models.size())
        .mapToObj(mask -> others.get(mask).under(models.get(mask), factor))
        .toList();
  }

  GenePosterior posterior(int mask) {
    return posteriors.get(mask);
  }

  GenePosterior.Of posterior(FittedGene gene, int mask) {
    return posteriors.get(mask).of(gene.rates().get(mask), gene.counted().in(mask));
  }

  /**
   * The masks that share a stream of random numbers, because they share variants, have one of
   * these.
   */
  int group(int mask) {
    return groups[mask];
  }

  DrawnGene[] draw(GenePosterior.Of posterior, int mask, int count, long seed) {
    return posterior.draw(
        count, models.get(mask).scenario().effect(), new Variates(seed, groups[mask]));
  }

  /**
   * The chance that every mask misses, given each one's chance to. Masks without a common variant
   * miss independently. Of those that overlap, only the best is counted.
   */
  double allMiss(double[] misses) {
    double all = 1;
    for (int mask = 0; mask < groups.length; mask++) {
      double least = 1;
      for (int other = mask; groups[mask] == mask && other < groups.length; other++) {
        least = groups[other] == mask ? Math.min(least, misses[other]) : least;
      }
      all *= least;
    }
    return all;
  }

  /**
   * The chance that any mask rejects. Masks that overlap are compared draw by draw, and the others
   * by their means.
   */
  double anyMask(double[][] chances) {
    double[] misses = new double[chances.length];
    for (int mask = 0; mask < chances.length; mask++) {
      double sum = 0;
      for (int draw = 0; draw < chances[mask].length; draw++) {
        double best = 0;
        for (int other = mask; other < chances.length; other++) {
          best = groups[other] == mask ? Math.max(best, chances[other][draw]) : best;
        }
        sum += best;
      }
      misses[mask] = 1 - sum / chances[mask].length;
    }
    return 1 - allMiss(misses);
  }

  /** The middle one of these genes' shares of the lead's variants. */
  double typicalShare(List<FittedGene> genes) {
    int lead = models.indexOf(lead());
    double[] shares =
        genes.stream().mapToDouble(gene -> gene.rates().get(lead).share()).sorted().toArray();
    return Math.max(1e-12, shares[(shares.length - 1) / 2]);
  }

  /** The variants that the tests will count in the cases and in the controls, over all genes. */
  double[] rareVariants(Design design, Evaluation ofLead) {
    double[] rare = new double[2];
    for (MaskModel model : models) {
      Evaluation own =
          model.equals(lead()) ? ofLead : new Evaluation(model.test(), model.scenario(), design);
      rare[0] += model.fit().allShares() * own.rareVariants(Arm.CASES);
      rare[1] += model.fit().allShares() * own.rareVariants(Arm.CONTROLS);
    }
    return rare;
  }

  /**
   * The model of the whole follow-up, in which only a share of the genes has the masks' effects.
   */
  HierarchicalModel withShareAssociated(RateMeasure base, double associated) {
    double[] weights = models.stream().mapToDouble(model -> model.fit().variants()).toArray();
    Map<List<FrequencyLaw>, Double> shares = new LinkedHashMap<>();
    for (int mask = 0; mask < weights.length; mask++) {
      Effect effect = requireNonNull(models.get(mask).scenario().effect());
      double weight = weights[mask] / Arrays.stream(weights).sum();
      shares.merge(List.of(effect.drift(), effect.drift()), weight * (1 - associated), Double::sum);
      for (EffectComponent part : effect.on(base).components()) {
        shares.merge(
            List.of(part.cases(), part.controls()),
            weight * associated * part.share(),
            Double::sum);
      }
    }
    List<EffectComponent> components = new ArrayList<>();
    shares.forEach(
        (laws, share) ->
            components.add(new EffectComponent(Math.min(1, share), laws.get(0), laws.get(1))));
    return new HierarchicalModel(
        base, components.stream().filter(part -> part.share() > 0).toList());
  }
}
