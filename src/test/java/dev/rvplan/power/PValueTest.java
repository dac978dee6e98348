package dev.rvplan.power;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.rvplan.numerics.ChiSquareMixture;
import dev.rvplan.numerics.Special;
import dev.rvplan.power.kernel.OptimalKernel;
import dev.rvplan.power.kernel.VariantScores;
import dev.rvplan.testing.PeerPValues;
import dev.rvplan.testing.Reference;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each test on fixed genotypes, against R; src/test/scripts/p-values.R made the table. */
class PValueTest {
  static Stream<Reference> rows() {
    return Reference.rows("p-values");
  }

  private static void assertWithin(double factor, String kind, String column, Reference row) {
    assertThat(PeerPValues.of(kind, row) / row.number(column))
        .as(column)
        .isBetween(1 / factor, factor);
  }

  @ParameterizedTest
  @MethodSource("rows")
  void testsOfBurdenAgreeToSeveralDigits(Reference row) {
    for (String kind : List.of("collapsing", "firth", "score")) {
      assertWithin(1.0001, kind, kind, row);
    }
  }

  @ParameterizedTest
  @MethodSource("rows")
  void kernelTestsAgreeWithConvolutionAndWithDavies(Reference row) {
    assertWithin(1.25, "skat", "skat", row);
    assertWithin(1.35, "skat-o", "skat-o", row);
    if (!row.text("skat_davies").equals("NA")) {
      assertWithin(1.6, "skat", "skat_davies", row);
      assertWithin(1.6, "skat-o", "skat_o_davies", row);
    }
  }

  /** One variance many times over is a plain χ², and its ρ = 1 remainder has one degree fewer. */
  @Property(tries = 100, seed = "1")
  void aMixtureOfEqualTermsIsExact(
      @ForAll @IntRange(min = 2, max = 500) int terms,
      @ForAll @DoubleRange(min = -12, max = -0.01) double logChance) {
    double chance = Math.pow(10, logChance);
    for (int rho = 0; rho <= 1; rho++) {
      double value = 3 * ChiSquaredDistribution.of(terms - rho).inverseSurvivalProbability(chance);
      ChiSquareMixture mixture = ChiSquareMixture.of(new double[] {3}, new double[] {terms}, rho);
      assertThat(mixture.above(value) / chance).isCloseTo(1, within(1e-3));
      assertThat(mixture.matchedQuantile(chance) / value).isCloseTo(1, within(1e-4));
    }
  }

  @Property(tries = 400, seed = "2")
  void theQuickDecisionOfSkatOIsThatOfItsPValue(@ForAll long seed) {
    Random random = new Random(seed);
    VariantScores scores = new VariantScores();
    int variants = 1 + random.nextInt(60);
    double shift = 6 * random.nextDouble() / Math.sqrt(variants);
    double spread = 1 + 4 * random.nextDouble() / Math.sqrt(variants);
    for (int variant = 0; variant < variants; variant++) {
      double variance = Math.exp(-6 * random.nextDouble());
      scores.add(Math.sqrt(variance) * (shift + spread * random.nextGaussian()), variance);
    }
    OptimalKernel kernel = scores.kernel(0);
    for (double level : new double[] {0.3, 0.05, 1e-3, 2.5e-6, 1e-8}) {
      assertThat(kernel.rejects(level, -Special.probit(level))).isEqualTo(kernel.pValue() <= level);
    }
  }
}
