package dev.rvplan.design;

import dev.rvplan.common.Api;
import dev.rvplan.common.Internal;
import java.io.Serializable;

/**
 * The people of one ancestry in a design.
 *
 * @param cost what they cost to sequence
 */
@Api
public record Stratum(String ancestry, int cases, int controls, @Internal double cost)
    implements Serializable {
  @Internal
  public Stratum {}
}
