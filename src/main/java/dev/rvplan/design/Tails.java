package dev.rvplan.design;

import dev.rvplan.common.Api;
import dev.rvplan.common.Internal;
import dev.rvplan.model.Design;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * How a design's people are taken from the tails of a measured trait.
 *
 * @param share of the population, in either tail
 * @param screened the people whose trait must be measured to find them
 * @param atRandom the best design of one group for the same money, or of as many people without
 *     prices; null if that was not worked out
 */
@Api
public record Tails(double share, int screened, @Nullable Design atRandom, double powerAtRandom)
    implements Serializable {
  @Internal
  public Tails {}
}
