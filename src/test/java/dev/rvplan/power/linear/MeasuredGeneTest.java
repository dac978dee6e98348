package dev.rvplan.power.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.rvplan.cli.Rvplan;
import dev.rvplan.model.Phenotype;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.testing.BiobankTrait;
import dev.rvplan.testing.Reference;
import java.io.IOException;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class MeasuredGeneTest {
  static Stream<Reference> rows() {
    return Reference.rows("power-quantitative");
  }

  @ParameterizedTest
  @MethodSource("rows")
  void theCalculatorMatchesEnumeration(Reference row) {
    String table =
        Rvplan.run(
                "power",
                "--frequency",
                row.text("frequency"),
                "--beta",
                row.text("beta"),
                "--people",
                row.text("people"),
                "--level",
                row.text("level"),
                "--variance-explained",
                row.text("variance_explained"))
            .ok();
    assertThat(Reference.parse(table).get(0).number("power"))
        .isCloseTo(row.number("power"), within(1e-4));
  }

  @ParameterizedTest
  @ValueSource(strings = {"bmi", "ldl"})
  void oneResidualVarianceGivesUkBiobanksStandardErrors(String name) throws IOException {
    BiobankTrait trait = BiobankTrait.read(name);
    assertThat(trait.genes()).hasSizeGreaterThan(9000);
    assertThat(trait.shareWithin(0.05)).isGreaterThan(0.9);
  }

  @Property(tries = 60, seed = "1")
  void covariatesActAsALargerEffectOfEitherSign(
      @ForAll @DoubleRange(min = -5, max = -1) double logFrequency,
      @ForAll @DoubleRange(min = 0.05, max = 2) double beta,
      @ForAll @DoubleRange(min = 0, max = 0.9) double covariates,
      @ForAll @IntRange(min = 3, max = 1_000_000) int people) {
    AssociationTest test = AssociationTest.linear(0.01, 1e-3);
    double frequency = Math.pow(10, logFrequency);
    double power =
        new MeasuredGene(frequency, beta, Phenotype.measured(covariates), 1).power(test, people);
    assertThat(
            new MeasuredGene(frequency, -beta / Math.sqrt(1 - covariates), Phenotype.measured(0), 1)
                .power(test, people))
        .isCloseTo(power, within(1e-9));
    assertThat(
            new MeasuredGene(frequency, beta / 2, Phenotype.measured(covariates), 1)
                .power(test, people))
        .isLessThanOrEqualTo(power + 1e-9);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--frequency 1e-3 --beta 0.5",
        "--frequency 1e-3 --people 50000",
        "--beta 0.5 --people 50000",
        "--frequency 1e-3 --effect-variance 5e-4"
      })
  void eachUnknownIsSolvedFor(String given) {
    Reference row =
        Reference.parse(Rvplan.run((Object[]) ("power --power 0.8 " + given).split(" ")).ok())
            .get(0);
    assertThat(
            new MeasuredGene(row.number("frequency"), row.number("beta"), Phenotype.measured(0), 1)
                .power(AssociationTest.linear(0.01, 2.5e-6), row.whole("people")))
        .isBetween(0.8, 0.8005);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--beta 1 --people 99 --odds-ratio 2|--odds-ratio",
            "--beta 1 --people 99 --cases 50|--cases", "--beta 1|--people is missing",
        "--beta 1 --people 2|--people", "--beta 1 --effect-variance 0.1 --people 99|conflict",
            "--beta 1 --people 99 --variance-explained 1|--variance-explained"
      })
  void optionsOfADiseaseAreRefused(String flags, String message) {
    assertThat(Rvplan.run((Object[]) ("power --frequency 1e-3 " + flags).split(" ")).refusal())
        .contains(message);
  }
}
