package dev.rvplan.fit.genes;

import static java.util.Objects.requireNonNull;

import dev.rvplan.common.Tuning;
import dev.rvplan.model.FrequencyNodes;
import dev.rvplan.model.VariantClass;
import dev.rvplan.pilot.GeneReference;
import java.util.Arrays;
import java.util.List;

/** What one column of a reference says of each gene's rate. */
final class ReferenceRates {
  /** A gene without a mutation rate is taken to expect so many variants. */
  private static final double USUAL_EXPECTED = 10;

  private final List<GeneReference.Figures> figures;
  private final double portion;

  /** Each gene's share of the mask's measure, and its squared coefficient of variation. */
  private final double[] shares;

  private final double[] noise;

  /**
   * Reads the column. A gene that it lacks gets the mean share.
   *
   * @param portion the part of the column's variants that the rates are for
   */
  ReferenceRates(
      List<GeneReference.Figures> figures, MaskFit mask, GeneSources sources, double portion) {
    this.figures = figures;
    this.portion = portion;
    double[] below = FrequencyNodes.weights(mask.measure());
    Arrays.setAll(
        below, node -> below[node] * FrequencyNodes.at(node) + (node == 0 ? 0 : below[node - 1]));
    shares = new double[figures.size()];
    noise = new double[figures.size()];
    for (int gene = 0; gene < shares.length; gene++) {
      GeneReference.Figures own = figures.get(gene);
      if (own.variants() >= 0) {
        VariantClass kind = requireNonNull(mask.spec().kind());
        shares[gene] =
            (kind == VariantClass.LOF ? Tuning.HIGH_CONFIDENCE : 1)
                * variants(own)
                / kind.counted(sources.people());
        noise[gene] = 1 / variants(own);
      } else if (own.frequency() >= 0) {
        double frequency = Math.max(own.frequency(), sources.hasPilot() ? 1e-6 : 1e-10);
        shares[gene] =
            frequency
                / below[FrequencyNodes.nearest(Math.min(frequency / 2, Tuning.REFERENCE_MAF / 4))];
      }
    }
    double mean = Arrays.stream(shares).filter(share -> share > 0).average().orElse(1);
    for (int gene = 0; gene < shares.length; gene++) {
      noise[gene] = shares[gene] > 0 ? noise[gene] : 1;
      shares[gene] = shares[gene] > 0 ? shares[gene] : mean;
    }
  }

  /**
   * Other cohorts find variants in genes where the table counts none: it leaves out frameshifts,
   * and annotation errs. The more mutable the gene, the more of them.
   */
  private static double variants(GeneReference.Figures own) {
    double mutable = own.expected() < 0 ? 1 : Math.max(1, own.expected()) / USUAL_EXPECTED;
    return own.variants() + Tuning.ADDED_VARIANTS * Math.pow(mutable, Tuning.ADDED_VARIANTS_GROWTH);
  }

  /** The shares of the genes in these places, as a measure of their size. */
  RegionShrinkage.Sizes sizes(int[] genes) {
    return new RegionShrinkage.Sizes(
        Arrays.stream(genes).mapToDouble(gene -> shares[gene]).toArray(),
        Arrays.stream(genes).mapToDouble(gene -> noise[gene]).toArray());
  }

  /** The rate of a gene that no pilot has looked at, with its share multiplied by a factor. */
  GeneRate unobserved(int gene, double factor) {
    GeneReference.Figures own = figures.get(gene);
    double share =
        own.variants() >= 0 || own.frequency() + Math.max(0, own.commonest()) > 0
            ? factor * shares[gene]
            : 0;
    double shape = own.variants() >= 0 ? 1 / (Tuning.REFERENCE_VARIATION + noise[gene]) : 0;
    return withFrequencies(gene, new GeneRate(share, shape, false, -1, 0));
  }

  /** The commonest allele is in one place only: that which holds most of the column's variants. */
  GeneRate withFrequencies(int gene, GeneRate rate) {
    GeneReference.Figures own = figures.get(gene);
    return new GeneRate(
        rate.share(),
        rate.shape(),
        rate.covered(),
        own.frequency() < 0 ? -1 : portion * own.frequency(),
        portion > 0.5 ? Math.max(0, own.commonest()) : 0);
  }
}
