package dev.rvplan.power.counts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.rvplan.model.Design;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.power.TestMethod;
import dev.rvplan.power.TestMethods;
import dev.rvplan.testing.Reference;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class KnownGeneTest {
  private static final List<String> KINDS = TestMethods.names(TestMethod.Trait.COUNTS_ONLY);

  static Stream<Reference> carriers() {
    return Reference.rows("power-carriers");
  }

  @ParameterizedTest
  @MethodSource
  void carriers(Reference row) {
    assertThat(
            new KnownGene(row.number("frequency"), row.number("odds_ratio"), 1)
                .power(
                    KnownGene.test(row.text("test"), row.number("level"), row.whole("sides")),
                    new Design(row.whole("cases"), row.whole("controls"), 30)))
        .isCloseTo(row.number("power"), within(1e-8));
  }

  /** Every table of a tiny study, with no search for critical counts and nothing left out. */
  @Property(tries = 60, seed = "1")
  void powerIsTheSumOverAllTablesThatReject(@ForAll long seed) {
    Random random = new Random(seed);
    Design design = new Design(2 + random.nextInt(25), 2 + random.nextInt(60), 30);
    AssociationTest test =
        KnownGene.test(
            KINDS.get(random.nextInt(3)),
            new double[] {0.6, 0.05, 1e-3}[random.nextInt(3)],
            1 + random.nextInt(2));
    double frequency = 0.6 * random.nextDouble();
    double ratio = Math.exp(1.5 * random.nextGaussian());
    int each = test.kind().equals("score") ? 2 : 1;
    DoubleUnaryOperator chance = f -> each == 2 ? 0.9 * f : 1 - Math.pow(1 - 0.9 * f, 2);
    BinomialDistribution cases =
        BinomialDistribution.of(
            each * design.cases(),
            chance.applyAsDouble(ratio * frequency / (1 - frequency + ratio * frequency)));
    BinomialDistribution controls =
        BinomialDistribution.of(each * design.controls(), chance.applyAsDouble(frequency));
    double sum = 0;
    for (int x = 0; x <= each * design.cases(); x++) {
      for (int y = 0; y <= each * design.controls(); y++) {
        sum +=
            test.table().tableP(x, x + y, design, test.twoSided()) <= test.level()
                ? cases.probability(x) * controls.probability(y)
                : 0;
      }
    }
    assertThat(new KnownGene(frequency, ratio, 0.9).power(test, design))
        .isCloseTo(sum, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({
    "collapsing, 200000, 200000, 1.07",
    "firth, 20000, 480000, 1.12",
    "score, 5000, 495000, 1.25"
  })
  void thinningTheTotalsOfALargeGeneChangesLittle(
      String kind, int cases, int controls, double ratio) {
    AssociationTest test = KnownGene.test(kind, 2.5e-6, 2);
    KnownGene gene = new KnownGene(0.05, ratio, 1);
    Design design = new Design(cases, controls, 30);
    double whole = gene.power(test, design, Integer.MAX_VALUE);
    assertThat(whole).isBetween(0.1, 0.99);
    assertThat(gene.power(test, design)).isNotEqualTo(whole).isCloseTo(whole, within(5e-4));
  }

  @Test
  void aLoneCarrierAmongManyControlsIsNoEvidenceOfRisk() {
    assertThat(
            KnownGene.test("score", 0.01, 1)
                .table()
                .tableP(0, 1, new Design(5000, 495_000, 30), false))
        .isGreaterThanOrEqualTo(0.5);
  }

  private static Design design(Random random) {
    int cases = (int) (500 * Math.pow(10, random.nextDouble()));
    return random.nextInt(4) == 0
        ? new Design(5000, 495_000, 30)
        : new Design(cases, (int) (cases * Math.pow(99, 1.2 * random.nextDouble() - 0.2)), 30);
  }

  @Property(tries = 150, seed = "2")
  void aLargerEffectNeverLowersPower(@ForAll long seed) {
    Random random = new Random(seed);
    AssociationTest test =
        KnownGene.test(KINDS.get(random.nextInt(3)), Math.pow(10, -2 - 6 * random.nextDouble()), 2);
    Design design = design(random);
    double frequency = Math.pow(10, -2.3 - 2.5 * random.nextDouble());
    double log = (random.nextBoolean() ? 1 : -1) * 3 * random.nextDouble();
    double power = new KnownGene(frequency, Math.exp(log), 1).power(test, design);
    // Near no effect, one tail shrinks while the other has yet to grow.
    assertThat(new KnownGene(frequency, Math.exp(1.2 * log), 1).power(test, design))
        .isGreaterThan(power - test.level() / 2 - 1e-12);
  }

  @Property(tries = 300, seed = "3")
  void withNoEffectFisherKeepsItsLevelAndTheOthersStayNearIt(@ForAll long seed) {
    Random random = new Random(seed);
    String kind = KINDS.get(random.nextInt(3));
    double level = random.nextBoolean() ? 1e-8 : 2.5e-6;
    int sides = 1 + random.nextInt(2);
    double rate =
        new KnownGene(Math.pow(10, -2.3 - 3 * random.nextDouble()), 7, 1)
            .falsePositiveRate(KnownGene.test(kind, level, sides), design(random));
    // Firth's halves lean towards the smaller arm, and one side gives that tail the whole level.
    double most =
        kind.equals("collapsing") ? 1 : kind.equals("score") ? 1.5 : sides == 2 ? 2.5 : 4.5;
    assertThat(rate).isBetween(0.0, most * level);
  }
}
