package dev.rvplan.power;

import dev.rvplan.model.Arm;
import dev.rvplan.model.Design;
import dev.rvplan.simulate.DrawnGene;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Power in genes that are known only by their share of the variants: the mean over all genes that
 * such a share allows. It is computed at a few shares and interpolated.
 */
final class PowerByRate implements MaskPower {
  /** Probits are near straight in the root of the share, so nodes can be this far apart. */
  private static final double NODE_RATIO = 1.7;

  /**
   * Genes smaller than this part of the middle one have no power to speak of, and share one node.
   */
  private static final double SMALLEST = 1e-3;

  private final MaskModel mask;
  private final Design design;
  private final double factor;
  private final Evaluation reported;
  private @Nullable Evaluation brief;
  private double rare = Double.NaN;
  private final Int2DoubleOpenHashMap known = new Int2DoubleOpenHashMap();

  PowerByRate(MaskModel mask, Design design) {
    this(mask, design, 1);
  }

  private PowerByRate(MaskModel mask, Design design, double factor) {
    this.mask = mask;
    this.design = design;
    this.factor = factor;
    reported = new Evaluation(mask.test(), mask.scenario(), design);
  }

  @Override
  public double probit(DrawnGene gene, Grade grade, boolean held) {
    double size = Math.max(SMALLEST, factor * gene.share() / mask.fit().typicalShare());
    int below = (int) Math.floor(Math.log(size) / Math.log(NODE_RATIO) + 1e-9);
    double weight =
        (Math.sqrt(size / Math.pow(NODE_RATIO, below)) - 1) / (Math.sqrt(NODE_RATIO) - 1);
    return weight < 1e-6
        ? node(below, grade, held)
        : (1 - weight) * node(below, grade, held) + weight * node(below + 1, grade, held);
  }

  private double node(int node, Grade grade, boolean held) {
    return known.computeIfAbsent(
        8 * node + (grade == Grade.RANK ? 0 : grade == Grade.BRIEF ? 2 : 4) + (held ? 1 : 0),
        (int key) -> {
          double share = mask.fit().typicalShare() * Math.pow(NODE_RATIO, node);
          // Far below any target, the quick value is as good as the exact one.
          if (grade == Grade.RANK || (grade == Grade.BRIEF && reported.rank(share) < -4)) {
            return reported.rank(share);
          }
          Evaluation evaluation = grade == Grade.BRIEF ? brief() : reported;
          return held ? evaluation.calibrated(share) : evaluation.probit(share);
        });
  }

  private Evaluation brief() {
    if (brief == null) {
      brief = new Evaluation(mask.test(), mask.scenario(), design).brief();
    }
    return brief;
  }

  @Override
  public int simulatedStudies() {
    return reported.simulatedStudies();
  }

  @Override
  public double rareVariants(DrawnGene gene) {
    if (Double.isNaN(rare)) {
      rare = reported.rareVariants(Arm.CASES) + reported.rareVariants(Arm.CONTROLS);
    }
    return factor * gene.share() * rare;
  }

  @Override
  public MaskPower under(MaskModel other, double otherFactor) {
    return new PowerByRate(other, design, otherFactor);
  }
}
