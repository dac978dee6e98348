package dev.rvplan.design.sensitivity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rvplan.design.Outcome;
import dev.rvplan.design.Plan;
import dev.rvplan.design.Planner;
import dev.rvplan.design.RegionPower;
import dev.rvplan.design.genes.GeneCurves;
import dev.rvplan.fit.Fit;
import dev.rvplan.model.Arm;
import dev.rvplan.model.Design;
import dev.rvplan.model.Drift;
import dev.rvplan.model.Effect;
import dev.rvplan.model.HierarchicalModel;
import dev.rvplan.model.RateMeasure;
import dev.rvplan.power.counts.KnownGene;
import dev.rvplan.testing.Exomes;
import dev.rvplan.testing.GeneStudy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The curves around a design, against the calculator and against studies of their own points. */
class CurvesTest {
  private static final Design DESIGN = new Design(4000, 12_000, 1000);
  private static final String GIVEN =
      "calling: {preset: genome}\ndesign: {cases: %d, controls: %d, depth: 1000}\n";
  private static final String MASKS =
      """
      pilot: {spectra: sites.vcf}
      model: {resamples: 0}
      masks:
        lof: {effect: {odds_ratio: %s}}
        missense: {max_copies: 20, effect: {odds_ratio: %s, causal_fraction: 0.4}}
      """;

  @TempDir Path folder;

  private GeneStudy known(String kind, double frequency) throws IOException {
    Files.writeString(folder.resolve("genes.tsv"), "gene\tfrequency\nG\t" + frequency + "\n");
    return GeneStudy.of(
        folder,
        "reference: genes.tsv\neffect: {odds_ratio: 3}\ntest: {kind: %s, level: 2.5e-6, weights: none}\n"
                .formatted(kind)
            + GIVEN.formatted(DESIGN.cases(), DESIGN.controls()));
  }

  private static double calculated(String kind, double frequency, double ratio, Design design) {
    return new KnownGene(frequency, ratio, 1).power(KnownGene.test(kind, 2.5e-6, 2), design);
  }

  @ParameterizedTest
  @CsvSource({"collapsing, 0.001", "firth, 0.0004", "score, 0.001"})
  void everyCurveOfAGeneOfKnownFrequencyIsTheCalculators(String kind, double frequency)
      throws IOException {
    GeneStudy study = known(kind, frequency);
    Plan plan = Planner.draft(study.fit(), study.question()).plan();
    GeneCurves curves = study.rows().get("G").curves();
    double[] ratios = GeneCurves.oddsRatios(plan);
    int[] traced =
        IntStream.range(0, ratios.length)
            .filter(step -> curves.byEffect().get(step) >= 0)
            .toArray();
    assertThat(curves.byEffect().get(traced[0])).isLessThan(10);
    assertThat(curves.byEffect().get(traced[traced.length - 1])).isGreaterThan(990);
    for (int step : traced) {
      assertThat(curves.byEffect().get(step) / GeneCurves.WHOLE)
          .isCloseTo(calculated(kind, frequency, ratios[step], DESIGN), within(0.025));
    }
    List<Design> sizes = GeneCurves.designs(DESIGN);
    for (int step = 0; step < sizes.size(); step++) {
      assertThat(curves.bySize().get(step) / GeneCurves.WHOLE)
          .isCloseTo(calculated(kind, frequency, 3, sizes.get(step)), within(0.025));
    }
    assertThat(plan.sensitivity().byEffect())
        .hasSizeGreaterThan(10)
        .allSatisfy(
            point ->
                assertThat(point.power())
                    .isCloseTo(calculated(kind, frequency, point.series(), DESIGN), within(0.025)));
    assertThat(
            plan.sensitivity().byFrequency().stream()
                .filter(gene -> gene.power() > 0.02 && gene.power() < 0.98))
        .hasSizeGreaterThan(4)
        .allSatisfy(
            gene ->
                assertThat(gene.power())
                    .isCloseTo(
                        calculated(kind, gene.frequency().estimate(), 3, DESIGN), within(0.025)));
  }

  @Property(tries = 5, seed = "1")
  void expectedCarriersAreThoseOfHardyWeinberg(
      @ForAll @IntRange(min = 1, max = 300) int in100000,
      @ForAll @IntRange(min = 4, max = 30) int depth)
      throws IOException {
    Path own = Files.createTempDirectory(Path.of("target"), "carriers");
    double frequency = in100000 / 1e5;
    Files.writeString(own.resolve("genes.tsv"), "gene\tfrequency\nG\t" + frequency + "\n");
    GeneStudy study =
        GeneStudy.of(
            own,
            "reference: genes.tsv\neffect: {odds_ratio: 3}\n"
                + GIVEN.formatted(20_000, 60_000).replace("depth: 1000", "depth: " + depth));
    FileUtils.deleteDirectory(own.toFile());
    Outcome outcome = study.plan().outcome();
    RegionPower.InMask row = study.rows().get("G").masks().get(0);
    KnownGene gene = new KnownGene(frequency, 3, outcome.callProbability());
    assertThat(row.carrierFrequency())
        .isCloseTo(1 - Math.pow(1 - frequency, 2), withinPercentage(0.5));
    for (Arm arm : Arm.values()) {
      assertThat(row.carriers().in(arm))
          .isCloseTo(outcome.design().people(arm) * gene.carrierShare(arm), withinPercentage(1.5));
    }
  }

  @Test
  void aHaplotypeOfTwoVariantsMakesOneCarrier() throws IOException {
    Exomes.genotypes(1, 2000, 0, 2000).write(folder.resolve("linked.vcf"));
    GeneStudy study =
        GeneStudy.of(
            folder,
            "pilot: {genotypes: linked.vcf}\n"
                + "regions: annotation\n"
                + "model: {resamples: 0, effect: {odds_ratio: 2}}\n"
                + "test: {kind: collapsing}\n"
                + GIVEN.formatted(5000, 5000));
    // Every fifth variant has the carriers of the one before.
    assertThat(
            study.rows().values().stream()
                .mapToDouble(row -> row.masks().get(0).carriers().population())
                .average()
                .orElseThrow())
        .isCloseTo(2 * 0.8, within(0.12));
  }

  @Test
  void aPilotsGenesHaveOnTheirCurvesThePowerOfAStudyOfThatEffectOrSize() throws IOException {
    Exomes.sites(Exomes.amongOthers(40)).write(folder.resolve("sites.vcf"));
    GeneStudy study = GeneStudy.of(folder, MASKS.formatted(3, 2) + GIVEN.formatted(2000, 4000));
    int step = 15;
    double ratio = GeneCurves.oddsRatios(study.plan())[step];
    Map<String, RegionPower> stronger =
        GeneStudy.of(
                folder,
                MASKS.formatted(ratio, Math.pow(ratio, Math.log(2) / Math.log(3)))
                    + GIVEN.formatted(2000, 4000))
            .rows();
    Map<String, RegionPower> larger =
        GeneStudy.of(folder, MASKS.formatted(3, 2) + GIVEN.formatted(8000, 16_000)).rows();
    assertThat(study.rows())
        .hasSize(40)
        .allSatisfy(
            (name, row) -> {
              assertThat(row.curves().byEffect().get(step) / GeneCurves.WHOLE)
                  .isCloseTo(stronger.get(name).power(), within(0.04));
              assertThat(row.curves().bySize().get(GeneCurves.OWN_SIZE + 2) / GeneCurves.WHOLE)
                  .isCloseTo(larger.get(name).power(), within(0.04));
            });
  }

  @Test
  void aFittedEffectsCurveIsThatOfModelsWithItsRatios() {
    GeneStudy study =
        GeneStudy.of(
            folder,
            "pilot: {genotypes: '%1$s/pilot.vcf.gz', samples: '%1$s/samples.tsv'}\nmodel: {resamples: 0}\ntest: {level: 1e-4, dispersion: 1}\n"
                    .formatted(Path.of("test-data/example").toAbsolutePath())
                + GIVEN.formatted(150, 150));
    RateMeasure base = ((HierarchicalModel) study.fit().requireArms().model()).base();
    assertThat(Planner.plan(study.fit(), study.question()).sensitivity().byEffect())
        .hasSizeGreaterThan(10)
        .allSatisfy(
            point -> {
              Effect effect = new Effect(point.series(), 1, 0, 0, 0, true, Drift.NONE);
              assertThat(point.power())
                  .isCloseTo(
                      Planner.bare(Fit.of(effect.on(base), 2), study.question())
                          .power()
                          .orElseThrow()
                          .estimate(),
                      within(0.005));
            });
  }
}
