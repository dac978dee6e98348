package dev.rvplan.calling;

import dev.rvplan.common.Require;
import dev.rvplan.model.AncestryShares;
import dev.rvplan.model.ArmDraws;
import dev.rvplan.model.Demography;
import dev.rvplan.model.Design;
import dev.rvplan.model.Draws;
import dev.rvplan.model.Groups;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * How people are sequenced and called, apart from the depth.
 *
 * @param genotypeDropout whether a person's chromosomes are lost together, not one by one
 */
public record Protocol(
    int ploidy, CallingRule calling, boolean genotypeDropout, Demography demography)
    implements Serializable {
  /** Diploid people under the paper's calling rule. */
  public static final Protocol PAPER = new Protocol(2, CallingRule.threshold(30, 0.05), false);

  public Protocol {
    Require.between("ploidy", ploidy, 1, 8);
  }

  /** Unrelated people, of whom half are male. */
  public Protocol(int ploidy, CallingRule calling, boolean genotypeDropout) {
    this(ploidy, calling, genotypeDropout, Demography.USUAL);
  }

  public Protocol withCalling(CallingRule rule) {
    return new Protocol(ploidy, rule, genotypeDropout, demography);
  }

  public Protocol with(Demography other) {
    return new Protocol(ploidy, calling, genotypeDropout, other);
  }

  /** The chance that an allele counts: φ, or in trios that of finding a new mutation. */
  public double found(double depth) {
    return demography.trios()
        ? calling.deNovoProbability(depth, demography.parentReads())
        : calling.callProbability(depth);
  }

  /** This protocol with the ploidy, and perhaps the coverage, that a pilot showed. */
  public Protocol adapted(int newPloidy, @Nullable Coverage coverage) {
    return new Protocol(
        newPloidy,
        coverage == null ? calling : calling.withCoverage(coverage),
        genotypeDropout,
        demography);
  }

  /** So many chromosomes, each called with this probability. */
  public Draws draws(long count, double callProbability) {
    return new Draws(count, callProbability, genotypeDropout ? ploidy : 1);
  }

  /** The chromosomes of a design's two arms. */
  public ArmDraws draws(Design design) {
    double phi = calling.callProbability(design.depth());
    return new ArmDraws(
        draws((long) ploidy * design.cases(), phi), draws((long) ploidy * design.controls(), phi));
  }

  /** A design's groups of people, in a mix of ancestries. */
  public Groups groups(Design design, AncestryShares shares) {
    return shares.groups(design, ploidy, found(design.depth()), demography);
  }
}
