package dev.rvplan.fit.arms;

import dev.rvplan.fit.spectrum.Backtest;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one completed stage showed.
 *
 * @param casesByAlleles its cases with 0, 1, 2, ... pooled-rare alleles, for a test to decide on
 * @param depth its mean depth, or 0 if its calls were taken as complete
 * @param forecast its new variants as the stages before it forecast them; null for the first
 * @param seenAgain its variants that were already known
 */
public record StageScore(
    String name,
    List<Integer> casesByAlleles,
    List<Integer> controlsByAlleles,
    double depth,
    @Nullable Backtest forecast,
    long seenAgain)
    implements Serializable {
  public int cases() {
    return casesByAlleles.stream().mapToInt(Integer::intValue).sum();
  }

  public int controls() {
    return controlsByAlleles.stream().mapToInt(Integer::intValue).sum();
  }
}
