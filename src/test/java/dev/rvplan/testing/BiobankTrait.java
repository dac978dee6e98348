package dev.rvplan.testing;

import dev.rvplan.model.Phenotype;
import dev.rvplan.numerics.Special;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.power.linear.MeasuredGene;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;

/**
 * UK Biobank's loss-of-function burden results for one trait, with the one residual variance that
 * fits their standard errors.
 */
public record BiobankTrait(String name, List<BiobankTrait.Result> genes, double residualVariance) {
  private static final int PEOPLE = 430_000;

  /** One gene's cumulative frequency and estimated effect. */
  public record Result(String name, double frequency, double beta, double standardError) {
    public double z() {
      return beta / standardError;
    }
  }

  public static BiobankTrait read(String trait) throws IOException {
    List<Result> genes =
        Reference.parse(Files.readString(Shared.data("ukb-lof-genes.tsv"))).stream()
            .filter(row -> row.cells().getOrDefault(trait + "_se", "").matches("\\d.*"))
            .map(
                row ->
                    new Result(
                        row.text("gene"),
                        row.number("frequency"),
                        row.number(trait + "_beta"),
                        row.number(trait + "_se")))
            .toList();
    BiobankTrait plain = new BiobankTrait(trait, genes, 1);
    return new BiobankTrait(
        trait,
        genes,
        Math.pow(
            Special.quantiles(genes.stream().mapToDouble(plain::ratio).toArray(), 0.5)[0], -2));
  }

  private MeasuredGene gene(Result result, double beta) {
    return new MeasuredGene(result.frequency(), beta, Phenotype.measured(1 - residualVariance), 1);
  }

  private double ratio(Result result) {
    return gene(result, 0).standardError(PEOPLE) / result.standardError();
  }

  /** The share of the genes whose standard error rvplan has right to this share. */
  public double shareWithin(double tolerance) {
    return genes.stream().filter(gene -> Math.abs(ratio(gene) - 1) <= tolerance).count()
        / (double) genes.size();
  }

  /** The power at a multiple of the gene's estimated effect. */
  public double power(Result result, double factor, double level) {
    return gene(result, factor * result.beta()).power(AssociationTest.linear(0.01, level), PEOPLE);
  }
}
