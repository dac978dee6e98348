package dev.rvplan.design.question;

import java.io.Serializable;

/**
 * How earlier results bear on the final test.
 *
 * @param replication whether the further people are tested alone, and not together with the earlier
 * @param falseDiscoveryRate the one at which genes are also counted
 */
public record Pooling(boolean replication, double falseDiscoveryRate) implements Serializable {
  public static final Pooling USUAL = new Pooling(false, 0.05);
}
