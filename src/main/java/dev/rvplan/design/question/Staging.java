package dev.rvplan.design.question;

import java.io.Serializable;
import java.util.List;

/**
 * How completed stages bear on the next one.
 *
 * @param costs what each stage cost, or a negative number to work it out from the prices
 * @param weights the shares, fixed in advance, of every planned stage in a combination test; empty
 *     if the final test uses the next stage alone
 */
public record Staging(List<Double> costs, List<Double> weights) implements Serializable {
  public static final Staging NONE = new Staging(List.of(), List.of());
}
