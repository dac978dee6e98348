package dev.rvplan.fit.spectrum;

import dev.rvplan.common.Interval;
import java.io.Serializable;

/**
 * A forecast of new variants from so many draws into further ones, beside what those really held.
 */
public record Backtest(long draws, long furtherDraws, Interval forecast, double observed)
    implements Serializable {
  /** The forecast's error as a share of the truth. */
  public double error() {
    return forecast.estimate() / observed - 1;
  }
}
