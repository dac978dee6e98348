package dev.rvplan.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.rvplan.design.search.PowerModel;
import dev.rvplan.model.Design;
import dev.rvplan.model.Effect;
import dev.rvplan.numerics.Special;
import dev.rvplan.power.TestMethod;
import dev.rvplan.power.TestMethods;
import dev.rvplan.testing.Exomes;
import dev.rvplan.testing.GeneStudy;
import dev.rvplan.testing.Pilots;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleFunction;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A gene has one set of variants, each with one effect, and its masks are views of that. */
class MaskViewsTest {
  private static final String LOF = "{class: lof, max_frequency: 0.01, effect: {%s}}";
  private static final String BOTH =
      "{consequences: [stop_gained, missense_variant], %s, effect: {%s, causal_fraction: 0.4}}";
  private static final String SITES = "pilot: {spectra: sites.vcf}\nmodel: {resamples: 0}\n";

  @TempDir static Path folder;

  @BeforeAll
  static void writeSources() throws IOException {
    Exomes.sites(Exomes.amongOthers(6)).write(folder.resolve("sites.vcf"));
    Files.writeString(
        folder.resolve("plain.tsv"),
        "gene\tmask\tfrequency\nA\tlof\t0.001\nA\tdamaging\t0.003\nA\tagain\t0.003\n"
            + "B\tlof\t0.0012\nB\tdamaging\t0.0015\nB\tagain\t0.0015\n");
    Files.writeString(
        folder.resolve("gnomad.tsv"),
        "gene\tobs_lof\tobs_mis\tclassic_caf\tmax_af\tchromosome\n"
            + "A\t30\t400\t0.001\t0.0004\t1\n"
            + "B\t50\t300\t0.002\t0.0002\t1\n");
  }

  static List<String> tests() {
    // TrioStudyTest has the same properties for trios, which need mutation rates.
    return TestMethods.names(TestMethod.Trait.POOLS_ARMS).stream()
        .filter(name -> !TestMethods.named(name).is(TestMethod.Trait.TRIOS))
        .toList();
  }

  private static boolean measured(String kind) {
    return TestMethods.named(kind).is(TestMethod.Trait.ONE_GROUP);
  }

  /** An effect as the test's kind of trait has it. */
  private static String effect(String kind, double oddsRatio) {
    return measured(kind) ? "beta: " + Math.log(oddsRatio) / 2 : "odds_ratio: " + oddsRatio;
  }

  private static GeneStudy study(String source, String kind, String... masks) {
    return GeneStudy.of(
        folder,
        source
            + (measured(kind)
                ? "trait: {kind: quantitative}\ndesign: {people: 6000, depth: 1000}\n"
                : "design: {cases: 3000, controls: 3000, depth: 1000}\n")
            + "test: {kind: "
            + kind
            + ", level: 0.01, sides: 2}\nmasks:\n  "
            + String.join("\n  ", masks)
            + "\n");
  }

  private static double power(GeneStudy study) {
    return study.plan().power().orElseThrow().estimate();
  }

  @ParameterizedTest
  @MethodSource("tests")
  void neitherTheOrderOfMasksNorARepeatedOneChangesPower(String kind) {
    Random random = new Random(kind.hashCode());
    String lof = "lof: " + LOF.formatted(effect(kind, 2 + 2 * random.nextDouble()));
    String both =
        BOTH.formatted(
            random.nextBoolean() ? "max_frequency: 0.001" : "max_copies: 10",
            effect(kind, 2 + random.nextDouble()));
    double power = power(study(SITES, kind, lof, "both: " + both));
    assertThat(power).isBetween(0.1, 0.9);
    assertThat(power(study(SITES, kind, "again: " + both, "both: " + both, lof)))
        .isCloseTo(power, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"plain.tsv, damaging, ''", "gnomad.tsv, missense, 'class: missense, '"})
  void norDoesItInAnyGeneOfAReference(String table, String name, String kind) {
    String source = "reference: " + table + "\n";
    String lof = "lof: " + LOF.formatted("odds_ratio: 3");
    String other = ": {" + kind + "effect: {odds_ratio: 3, causal_fraction: 0.5}}";
    Map<String, RegionPower> rows = study(source, "collapsing", lof, name + other).rows();
    assertThat(study(source, "collapsing", name + other, "again" + other, lof).rows())
        .hasSize(2)
        .allSatisfy(
            (gene, row) ->
                assertThat(row.power())
                    .isBetween(0.1, 0.95)
                    .isCloseTo(rows.get(gene).power(), within(1e-9)));
  }

  @Test
  void ofMasksWhoseOverlapIsUnknownOnlyTheBetterCounts() {
    assertThat(
            study(
                    "reference: plain.tsv\n",
                    "collapsing",
                    "lof: " + LOF.formatted("odds_ratio: 3"),
                    "damaging: {effect: {odds_ratio: 2}}")
                .rows())
        .allSatisfy(
            (gene, row) ->
                assertThat(row.power())
                    .isCloseTo(
                        Math.max(row.masks().get(0).power(), row.masks().get(1).power()),
                        within(0.002)));
  }

  @ParameterizedTest
  @MethodSource("tests")
  void theChanceThatAnyOverlappingMaskIsSignificantIsThatOfSimulatedPeople(String kind) {
    GeneStudy study =
        study(
            SITES + "regions: {between_cohorts: 0}\n",
            kind,
            "lof: " + LOF.formatted(effect(kind, 3)),
            "both: " + BOTH.formatted("max_frequency: 0.01", effect(kind, 2)),
            "rarer: " + BOTH.formatted("max_frequency: 0.001", effect(kind, 2)));
    Plan plan = study.plan();
    assertThat(plan.outcome().unlinkedPower())
        .isBetween(0.2, 0.8)
        .isCloseTo(study.simulated(plan, 5000), within(0.02));
  }

  @ParameterizedTest
  @MethodSource("tests")
  void powerDoesNotFallAsTheEffectGrows(String kind) {
    GeneStudy study =
        study(
            SITES,
            kind,
            "lof: " + LOF.formatted(effect(kind, 2)),
            "both: " + BOTH.formatted("max_frequency: 0.05", effect(kind, 1.5)));
    Plan plan = study.plan();
    Design design = plan.design().orElseThrow();
    PowerModel model =
        study.question().model(study.fit(), plan.test(), design, 2000).anchoredAt(design);
    Effect effect = model.genes().effect();
    double[] powers =
        new Random(1)
            .doubles(30, 0.05, 1.3)
            .sorted()
            .map(strength -> Math.pow(effect.oddsRatio(), strength))
            .map(
                ratio ->
                    Special.normal(
                        model.with(effect.withOddsRatio(ratio)).probit(design, true, false)))
            .toArray();
    assertThat(powers[powers.length - 1]).isGreaterThan(powers[0] + 0.1);
    for (int step = 1; step < powers.length; step++) {
      assertThat(powers[step]).isGreaterThan(powers[step - 1] - 1e-4);
    }
  }

  private static double excess(RegionPower.InMask row) {
    return Math.log1p(-row.carriers().cases() / 3000)
        / Math.log1p(-row.carriers().controls() / 3000);
  }

  @Test
  void aVariantTakesTheEffectOfTheNarrowestMaskThatStatesOne() {
    String both =
        "both: {consequences: [stop_gained, missense_variant], max_frequency: 0.05, effect:"
            + " {odds_ratio: 1.5}}";
    String source = SITES.replace("resamples: 0", "resamples: 0, effect: {odds_ratio: 9}");
    RegionPower stated =
        study(source, "collapsing", "lof: {max_frequency: 0.05, effect: {odds_ratio: 3}}", both)
            .rows()
            .get("B1");
    double share =
        stated.masks().get(0).frequency().estimate() / stated.masks().get(1).frequency().estimate();
    assertThat(excess(stated.masks().get(0))).isCloseTo(3, within(0.05));
    assertThat(excess(stated.masks().get(1)))
        .isCloseTo(3 * share + 1.5 * (1 - share), within(0.05));
    RegionPower unstated =
        study(source, "collapsing", "lof: {max_frequency: 0.05}", both).rows().get("B1");
    assertThat(excess(unstated.masks().get(0))).isCloseTo(1.5, within(0.02));
  }

  @Test
  void theRarerAllelesOfOneClassMayHaveAnEffectOfTheirOwn() {
    String wide = "wide: {class: missense, max_frequency: 0.01, effect: {odds_ratio: 1.2}}";
    GeneStudy byFrequency =
        study(
            SITES,
            "collapsing",
            wide,
            "rare: {class: missense, max_frequency: 0.001, effect: {odds_ratio: 2}}");
    RegionPower row = byFrequency.rows().get("B1");
    assertThat(excess(row.masks().get(0))).isBetween(1.3, excess(row.masks().get(1)) - 0.05);
    assertThat(Pilots.codes(byFrequency.plan().warnings())).doesNotContain("mask-effect-unused");
    GeneStudy byCopies =
        study(
            SITES,
            "collapsing",
            wide,
            "rare: {class: missense, max_copies: 3, effect: {odds_ratio: 2}}");
    assertThat(Pilots.codes(byCopies.plan().warnings())).contains("mask-effect-unused");
  }

  @Test
  void aGenesEffectIsADistributionOfWhichTheAssumedOneIsACase() {
    DoubleFunction<GeneStudy> at =
        ratio ->
            study(
                "reference: plain.tsv\n",
                "collapsing",
                "lof: " + LOF.formatted("odds_ratio: " + ratio));
    GeneStudy uncertain =
        study(
            "reference: plain.tsv\n",
            "collapsing",
            "lof: " + LOF.formatted("odds_ratio: [1, 2, 4], weights: [5, 2, 3]"));
    assertThat(uncertain.rows().get("A").power())
        .isCloseTo(
            0.2 * at.apply(2).rows().get("A").power() + 0.3 * at.apply(4).rows().get("A").power(),
            within(0.005));
  }
}
