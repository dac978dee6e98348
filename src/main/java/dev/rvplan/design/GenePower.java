package dev.rvplan.design;

import dev.rvplan.common.Tuning;
import dev.rvplan.fit.Arms;
import dev.rvplan.fit.Fit;
import dev.rvplan.fit.FitSettings;
import dev.rvplan.model.CohortModel;
import dev.rvplan.model.Design;
import dev.rvplan.model.Effect;
import dev.rvplan.numerics.Special;
import dev.rvplan.power.Correction;
import dev.rvplan.power.MaskPower;
import dev.rvplan.simulate.DrawnGene;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A test of each gene in each mask, combined into the study's aim. A gene is found if any mask is.
 */
final class GenePower implements PowerModel {
  private static final int RANKED_DRAWS = 192;
  private static final int BRIEF_DRAWS = 1024;
  private static final int ALL_DRAWS = Integer.MAX_VALUE;

  /**
   * A larger gap between the samples is one far out in a tail, and says nothing of other designs.
   */
  private static final double MOST_OFFSET = 0.1;

  /** Designs are near if the logs of their ratios of cases to controls are within this. */
  private static final double NEAR = 0.7;

  /**
   * A probit past this is squeezed, so that designs still differ when all their powers round off.
   */
  private static final double FAR = 8;

  private final Masks masks;
  private final GeneSample sample;
  private final GeneAim aim;
  private final Latest latest;

  /** Which of how many resamples it is, and the factor by which all genes are off in it. */
  private final int copy;

  private final int copies;
  private final double factor;

  /** The estimate's powers at the last design, whose tables all its variations share. */
  private static final class Latest {
    final Masks masks;
    private @Nullable Design design;

    /**
     * What a brief probit is short of a reported one. Its smaller sample errs alike at all designs.
     */
    private double offset;

    /** The design that was anchored at, and its corrections, which serve the curves near it too. */
    private @Nullable Design anchor;

    private List<Correction> anchored = List.of();

    private List<MaskPower> powers = List.of();
    private final Map<MaskPower.Grade, List<Correction>> corrections =
        new EnumMap<>(MaskPower.Grade.class);

    Latest(Masks masks) {
      this.masks = masks;
    }

    List<MaskPower> at(Design wanted) {
      if (!wanted.equals(design)) {
        design = wanted;
        powers = masks.at(wanted);
        corrections.clear();
      }
      return powers;
    }
  }

  /** The model of the genes that matter, on up to so many draws of them. */
  static GenePower of(Masks masks, Fit fit, GeneAim aim, int draws) {
    return new GenePower(
        masks, new GeneSample(masks, aim.among(fit.genes()), aim.anyDiscovery(), draws), aim);
  }

  private GenePower(Masks masks, GeneSample sample, GeneAim aim) {
    this(masks, sample, aim, new Latest(masks), 0, 0, 1);
  }

  private GenePower(
      Masks masks,
      GeneSample sample,
      GeneAim aim,
      Latest latest,
      int copy,
      int copies,
      double factor) {
    this.masks = masks;
    this.sample = sample;
    this.aim = aim;
    this.latest = latest;
    this.copy = copy;
    this.copies = copies;
    this.factor = factor;
  }

  /** The model under each resample. Between cohorts, each also has all genes off by one factor. */
  List<PowerModel> copies(Fit fit) {
    Arms arms = fit.requireArms();
    boolean shifts = fit.genes().allowsForCohorts();
    int count =
        fit.cohorts().isEmpty() && shifts
            ? FitSettings.DEFAULT_REPLICATES
            : arms.dispersions().size();
    return IntStream.range(0, count)
        .<PowerModel>mapToObj(
            index ->
                new GenePower(
                    masks.under(
                        index, arms.copies().isEmpty() ? arms.model() : arms.copies().get(index)),
                    sample,
                    aim,
                    latest,
                    index,
                    count,
                    shifts
                        ? Math.exp(Tuning.COMMON_ERROR * Special.probit((index + 0.5) / count))
                        : 1))
        .toList();
  }

  @Override
  public PowerModel withKind(String kind) {
    return new GenePower(masks.withKind(kind), sample, aim);
  }

  @Override
  public PowerModel with(CohortModel arms) {
    return new GenePower(masks.with(arms), sample, aim, latest, 0, 0, 1);
  }

  @Override
  public GenePower with(Effect effect) {
    return new GenePower(masks.withOddsRatio(effect.oddsRatio()), sample, aim, latest, 0, 0, 1);
  }

  private List<MaskPower> at(Design design) {
    return masks.equals(latest.masks) ? latest.at(design) : masks.under(latest.at(design), factor);
  }

  /**
   * A resample, or a nearby design on a curve, is too like the estimate to need corrections of its
   * own.
   */
  private List<Correction> corrections(Design design, MaskPower.Grade grade) {
    Design anchor = latest.anchor;
    if (grade == MaskPower.Grade.BRIEF
        && anchor != null
        && (design.oneGroup()
            || Math.abs(Special.logit(design.caseShare()) - Special.logit(anchor.caseShare()))
                < NEAR)) {
      return latest.anchored;
    }
    return ownCorrections(design, grade);
  }

  List<Correction> ownCorrections(Design design, MaskPower.Grade grade) {
    List<MaskPower> estimate = latest.at(design);
    if (grade == MaskPower.Grade.REPORTED
        && design.equals(latest.anchor)
        && masks.equals(latest.masks)) {
      return latest.anchored;
    }
    if (copies == 0 && !masks.equals(latest.masks)) {
      return sample.corrections(at(design), grade);
    }
    List<Correction> reported = latest.corrections.get(MaskPower.Grade.REPORTED);
    return copies > 0 && grade == MaskPower.Grade.BRIEF && reported != null
        ? reported
        : latest.corrections.computeIfAbsent(grade, key -> sample.corrections(estimate, grade));
  }

  @Override
  public double rank(Design design) {
    return combine(design, sample.thinned(RANKED_DRAWS), MaskPower.Grade.RANK, true, aim);
  }

  /** The same without thinning, which would pick different draws from two samples. */
  double rankOnAllDraws(Design design) {
    return combine(design, sample.thinned(ALL_DRAWS), MaskPower.Grade.RANK, true, aim);
  }

  @Override
  public void anchorAt(Design design) {
    latest.anchored = corrections(design, MaskPower.Grade.REPORTED);
    latest.anchor = design;
    double offset = probit(design, false, false) - probit(design, true, false) + latest.offset;
    latest.offset = Math.abs(offset) < MOST_OFFSET ? offset : 0;
  }

  @Override
  public double probit(Design design, boolean brief, boolean held) {
    return (brief ? latest.offset : 0)
        + combine(
            design,
            sample.thinned(brief ? BRIEF_DRAWS : ALL_DRAWS),
            brief ? MaskPower.Grade.BRIEF : MaskPower.Grade.REPORTED,
            held,
            aim);
  }

  @Override
  public double realised(Design design) {
    return sample
        .outcome(copy, copies)
        .map(one -> combine(design, one, MaskPower.Grade.BRIEF, false, aim))
        .orElseGet(() -> probit(design, true, false));
  }

  @Override
  public double unlinked(Design design) {
    List<MaskPower> powers =
        masks.under(latest.at(design), masks.lead().scenario().dispersion().overall());
    return combine(
        powers,
        corrections(design, MaskPower.Grade.REPORTED),
        sample.thinned(6 * BRIEF_DRAWS),
        (power, gene) -> power.probit(gene.whole(), MaskPower.Grade.REPORTED, false),
        GeneAim.DEFAULT);
  }

  @Override
  public int simulatedStudies(Design design) {
    return latest.at(design).get(0).simulatedStudies();
  }

  private double combine(
      Design design,
      List<List<GeneSample.Draw>> groups,
      MaskPower.Grade grade,
      boolean held,
      GeneAim wanted) {
    return combine(
        at(design),
        corrections(design, grade),
        groups,
        (power, gene) -> power.probit(gene, grade, held),
        wanted);
  }

  private double combine(
      List<MaskPower> powers,
      List<Correction> corrections,
      List<List<GeneSample.Draw>> groups,
      ToDoubleBiFunction<MaskPower, DrawnGene> probit,
      GeneAim wanted) {
    double[] misses = new double[powers.size()];
    double found = 0;
    double missed = 0;
    double logNone = 0;
    for (List<GeneSample.Draw> group : groups) {
      double hit = 0;
      double miss = 0;
      for (GeneSample.Draw draw : group) {
        double best = 0;
        for (int mask = 0; mask < misses.length; mask++) {
          double own = squeezed(probit.applyAsDouble(powers.get(mask), draw.masks[mask]));
          double chance =
              own > FAR / 2 && corrections.get(mask).moves().isEmpty()
                  ? 1
                  : corrections.get(mask).chance(own);
          misses[mask] = chance < 1 ? 1 - chance : Special.normal(-own);
          best = Math.max(best, chance);
        }
        double all = masks.allMiss(misses);
        miss += all / group.size();
        hit += (best < 1e-12 ? best : 1 - all) / group.size();
      }
      found += hit / groups.size();
      missed += miss / groups.size();
      double none = 1 - wanted.associatedFraction() + wanted.associatedFraction() * miss;
      logNone +=
          (hit < 0.5 ? Math.log1p(-wanted.associatedFraction() * hit) : Math.log(none + 1e-300))
              * sample.genes
              / groups.size();
    }
    if (wanted.anyDiscovery()) {
      return logNone < -0.5
          ? -Special.probitOfLog(logNone)
          : Special.probit(Math.max(1e-300, -Math.expm1(logNone)));
    }
    return found < 0.5
        ? Special.probit(Math.max(1e-300, found))
        : -Special.probit(Math.max(1e-300, missed));
  }

  private static double squeezed(double probit) {
    return Math.abs(probit) <= FAR
        ? probit
        : Math.copySign(FAR + Math.log1p(Math.abs(probit) - FAR), probit);
  }
}
