package dev.rvplan.fit;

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
 */
public record MaskSpec(
    String name, @Nullable VariantClass kind, @Nullable Rarity rarity, @Nullable Effect effect)
    implements Serializable {
  /** Its own limit, or else the test's. */
  public Rarity rarityUnder(Rarity ofTest) {
    return Objects.requireNonNullElse(rarity, ofTest);
  }
}
