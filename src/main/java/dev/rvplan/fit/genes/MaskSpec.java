package dev.rvplan.fit.genes;

import dev.rvplan.model.Effect;
import dev.rvplan.model.Rarity;
import dev.rvplan.model.VariantClass;
import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A mask as the statistics see it.
 *
 * @param kind the class whose spectrum and reference figures it takes, if it has one
 * @param rarity its own limit on MAF or MAC; null for the test's
 * @param effect null if the difference between the arms is fitted
 * @param statesEffect whether the mask gives that itself, and does not just take the study's
 */
public record MaskSpec(
    String name,
    @Nullable VariantClass kind,
    @Nullable Rarity rarity,
    @Nullable Effect effect,
    boolean statesEffect)
    implements Serializable {
  /** Its own limit, or else the test's. */
  public Rarity rarityUnder(Rarity ofTest) {
    return Objects.requireNonNullElse(rarity, ofTest);
  }

  /** The mask with another effect in place of its assumed one. */
  public MaskSpec with(Effect other) {
    return new MaskSpec(name, kind, rarity, other, statesEffect);
  }

  /** False only for masks of different classes. */
  boolean mayShareVariantsWith(MaskSpec other) {
    return kind == null || other.kind == null || kind == other.kind;
  }
}
