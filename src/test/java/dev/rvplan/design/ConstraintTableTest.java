package dev.rvplan.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rvplan.testing.GeneStudy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a gene's row of gnomAD's constraint table says of its alleles. */
class ConstraintTableTest {
  private static final String TABLE =
      """
      gene\tobs_lof\texp_lof\tclassic_caf\tmax_af\tchromosome
      FOUNDER\t10\t20\t0.0041\t0.004\t1
      COMMON\t10\t20\t0.0111\t0.011\t1
      PLAIN\t10\t20\t0.0001\t0.00002\t1
      SPREAD\t10\t20\t0.004\t0.001\t1
      MANY\t40\t50\t0.0004\t0.00005\t1
      SMALL\t0\t3\t0\tNA\t1
      CONSTRAINED\t0\t100\t0\tNA\t1
      """;

  @TempDir private Path folder;

  private ToDoubleFunction<String> frequencies(String limit, String more) throws IOException {
    Files.writeString(folder.resolve("table.tsv"), TABLE);
    Map<String, RegionPower> rows =
        GeneStudy.of(
                folder,
                "reference: table.tsv\nmasks: {lof: {%s, effect: {odds_ratio: 2}}}\n%s"
                        .formatted(limit, more)
                    + "design: {cases: 25000, controls: 100000, depth: 1000}\n")
            .rows();
    return gene -> rows.get(gene).masks().get(0).frequency().estimate();
  }

  @Test
  void theCommonestAllelePassesAMasksLimitOrDoesNot() throws IOException {
    ToDoubleFunction<String> rare = frequencies("max_frequency: 0.001", "");
    assertThat(rare.applyAsDouble("FOUNDER"))
        .isCloseTo(rare.applyAsDouble("PLAIN"), withinPercentage(5));
    assertThat(rare.applyAsDouble("COMMON"))
        .isCloseTo(rare.applyAsDouble("PLAIN"), withinPercentage(5));
    ToDoubleFunction<String> wider = frequencies("max_frequency: 0.01", "");
    assertThat(wider.applyAsDouble("FOUNDER")).isGreaterThan(4 * wider.applyAsDouble("COMMON"));
  }

  @Test
  void inTheSameCohortTheFrequencyIsTheTablesAndWhatItHasNotSeen() throws IOException {
    assertThat(
            frequencies("max_frequency: 0.01", "regions: {between_cohorts: 0}\n")
                .applyAsDouble("FOUNDER"))
        .isBetween(0.0041, 0.0042);
  }

  @Test
  void underALimitOnCopiesItIsTheNumberOfVariantsThatCounts() throws IOException {
    ToDoubleFunction<String> rare = frequencies("max_copies: 5", "");
    assertThat(rare.applyAsDouble("SPREAD"))
        .isCloseTo(rare.applyAsDouble("PLAIN"), withinPercentage(25));
    assertThat(rare.applyAsDouble("MANY") / rare.applyAsDouble("PLAIN")).isBetween(3.0, 4.5);
  }

  @Test
  void aGeneWithoutVariantsKeepsAFrequencyThatGrowsWithItsMutationRate() throws IOException {
    ToDoubleFunction<String> rare = frequencies("max_frequency: 0.01", "");
    assertThat(rare.applyAsDouble("CONSTRAINED"))
        .isBetween(1e-5, 5e-5)
        .isGreaterThan(2 * rare.applyAsDouble("SMALL"));
  }
}
