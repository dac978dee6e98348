package dev.rvplan.power;

import dev.rvplan.model.Design;
import dev.rvplan.numerics.Variates;
import java.util.SortedMap;
import java.util.TreeMap;

/** Runs SKAT-O on {@link VariantDraws}. */
final class SimulatedScores {
  /** The variances of the variants that are not drawn are kept in bins of this ratio. */
  private static final double BIN_RATIO = 1.5;

  private final AssociationTest test;
  private final double caseShare;
  private final int collapsed;
  private final VariantDraws draws;

  /** The expected sums over the variants that are not drawn. */
  private final CollapsedGene bulk = new CollapsedGene();

  /**
   * The variance of the collapsed score; and of the others' score and squares, and their
   * covariance.
   */
  private double ultraRareVariance;

  private double scoreVariance;
  private double squareVariance;
  private double covariance;

  SimulatedScores(AssociationTest test, VariantDraws draws, Design design, int collapsed) {
    this.test = test;
    this.draws = draws;
    caseShare = design.caseShare();
    this.collapsed = collapsed;
    SortedMap<Long, double[]> bins = new TreeMap<>();
    draws.forUndrawn((cell, count) -> addToBulk(cell, count, bins));
    bins.values()
        .forEach(bin -> bulk.scores.addVariances(bin[1] / bin[0], bin[0] * bin[0] / bin[1]));
  }

  private void addToBulk(VariantDraws.Cell cell, double count, SortedMap<Long, double[]> bins) {
    double score = cell.copies().score;
    if (cell.mac() <= collapsed) {
      bulk.ultraRare.add(cell.copies(), count);
      ultraRareVariance += count * score * score;
      return;
    }
    // A variant brings its variance to the null too, so only the rest of its square is noise.
    double variance = cell.adjustedVariance();
    double excess = score * score - variance;
    bulk.others.add(cell.copies(), count);
    bulk.scores.squares += count * score * score;
    scoreVariance += count * score * score;
    squareVariance += count * excess * excess;
    covariance += count * score * excess;
    // Binned by the plain variance: a rare, extreme split must not become a term of its own.
    double[] bin =
        bins.computeIfAbsent(
            Math.round(Math.log(cell.copies().information) / Math.log(BIN_RATIO)),
            key -> new double[2]);
    bin[0] += count * variance;
    bin[1] += count * variance * variance;
  }

  boolean rejects(int study) {
    CollapsedGene gene = new CollapsedGene();
    draws.draw(
        study,
        cell -> {
          if (cell.mac() <= collapsed) {
            gene.ultraRare.add(cell.copies(), 1);
          } else {
            gene.add(cell.copies(), cell.adjustedVariance());
          }
        });
    if (ultraRareVariance + scoreVariance > 0) {
      addBulk(gene, VariantDraws.rest(study));
    }
    return gene.rejects(test, caseShare);
  }

  private void addBulk(CollapsedGene gene, Variates random) {
    gene.ultraRare.add(bulk.ultraRare, 1);
    gene.ultraRare.score += Math.sqrt(ultraRareVariance) * random.normal();
    double noise = Math.sqrt(scoreVariance) * random.normal();
    double slope = scoreVariance > 0 ? covariance / scoreVariance : 0;
    gene.others.add(bulk.others, 1);
    gene.others.score += noise;
    gene.scores.sum += bulk.others.score + noise;
    gene.scores.squares +=
        bulk.scores.squares
            + slope * noise
            + Math.sqrt(Math.max(0, squareVariance - slope * covariance)) * random.normal();
    for (int bin = 0; bin < bulk.scores.variances.size(); bin++) {
      gene.scores.addVariances(
          bulk.scores.variances.getDouble(bin), bulk.scores.counts.getDouble(bin));
    }
  }
}
