package dev.rvplan.design.recruit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rvplan.common.BadInputException;
import dev.rvplan.design.Cost;
import dev.rvplan.design.Plan;
import dev.rvplan.design.Planner;
import dev.rvplan.design.RegionPower;
import dev.rvplan.design.Stratum;
import dev.rvplan.design.question.Depths;
import dev.rvplan.design.question.DesignSpace;
import dev.rvplan.design.question.Limits;
import dev.rvplan.design.sensitivity.Alternative;
import dev.rvplan.fit.spectrum.MixtureFit;
import dev.rvplan.model.Arm;
import dev.rvplan.model.Design;
import dev.rvplan.model.Group;
import dev.rvplan.model.Groups;
import dev.rvplan.numerics.Variates;
import dev.rvplan.power.counts.KnownGene;
import dev.rvplan.testing.GeneStudy;
import dev.rvplan.testing.StratifiedTests;
import dev.rvplan.testing.Vcf;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Studies of a pilot whose ancestries are known exactly, because each has variants of its own. */
class AncestryTest {
  private static final int EACH = 120;
  private static final List<String> NAMES = List.of("rich", "poor", "twin");
  private static final String STUDY =
      """
      pilot: {genotypes: pilot.vcf, samples: sheet.tsv, ancestry: group}
      regions: {file: annotation, correction: none}
      model: {resamples: 0, effect: {odds_ratio: 1.6}}
      test: {kind: collapsing, max_frequency: 0.05, level: 1e-4}
      calling: {preset: genome}
      """;

  @TempDir static Path folder;

  /**
   * The rich have three times the variants of the others, and the twins share all of theirs with
   * the poor.
   */
  @BeforeAll
  static void writePilot() throws IOException {
    Variates random = new Variates(1, 0);
    Vcf vcf = Vcf.of(3 * EACH).info("CSQ", ".", "String", "Format: Allele|Consequence|SYMBOL");
    int position = 0;
    for (int pool = 0; pool < 2; pool++) {
      int first = pool * EACH;
      int people = EACH + first;
      for (int copies = 1; copies <= 6; copies++) {
        for (int left = random.poisson((pool == 0 ? 1500 : 740) / Math.pow(copies, 1.6));
            left > 0;
            left--) {
          Set<Integer> carriers =
              Arrays.stream(random.subset(people, copies))
                  .map(i -> first + i)
                  .boxed()
                  .collect(Collectors.toSet());
          vcf.record(
              "1 "
                  + (position += 900)
                  + " A C PASS CSQ=C|missense_variant|G"
                  + random.below(400)
                  + " GT "
                  + IntStream.range(0, 3 * EACH)
                      .mapToObj(i -> carriers.contains(i) ? "0/1" : "0/0")
                      .collect(Collectors.joining(" ")));
        }
      }
    }
    vcf.write(folder.resolve("pilot.vcf"));
    Files.writeString(
        folder.resolve("sheet.tsv"),
        IntStream.range(0, 3 * EACH)
            .mapToObj(i -> "s" + (i + 1) + "\t" + NAMES.get(i / EACH))
            .collect(Collectors.joining("\n", "sample\tgroup\n", "\n")));
  }

  private static GeneStudy study(String more) {
    return GeneStudy.of(folder, STUDY + more);
  }

  private static double power(String more) {
    return study(more).plan().power().orElseThrow().estimate();
  }

  private static GeneStudy alone(String group) {
    return GeneStudy.of(
        folder,
        STUDY.replace("ancestry: group", "group_by: group, controls: " + group)
            + "design: {cases: 3000, controls: 3000, depth: 30}\n");
  }

  private static Map<String, Integer> people(Plan plan) {
    return plan.strata().stream()
        .collect(Collectors.toMap(Stratum::ancestry, each -> each.cases() + each.controls()));
  }

  @Test
  void likenessIsOneBetweenTwinsAndNothingBetweenStrangers() {
    MixtureFit mixture =
        study("design: {cases: 9, controls: 9, depth: 30}\n").fit().mixture().orElseThrow();
    assertThat(mixture.names()).containsExactly("poor", "rich", "twin");
    assertThat(mixture.likeness().get(2)).isGreaterThan(0.8);
    assertThat(mixture.likeness().get(1)).isLessThan(0.02);
  }

  @Test
  void aFollowUpOfOneAncestryHasThePowerAndFrequenciesThatItsOwnPilotGives() {
    GeneStudy mixed =
        study("design: {cases: 3000, controls: 3000, depth: 30}\nancestries: {RICH: {share: 1}}\n");
    GeneStudy own = alone("rich");
    assertThat(mixed.plan().power().orElseThrow().estimate())
        .isCloseTo(own.plan().power().orElseThrow().estimate(), within(0.04))
        .isGreaterThan(alone("poor").plan().power().orElseThrow().estimate() + 0.2);
    ToDoubleFunction<GeneStudy> total =
        study ->
            study.rows().values().stream()
                .mapToDouble(row -> row.masks().get(0).frequency().estimate())
                .sum();
    assertThat(total.applyAsDouble(mixed)).isCloseTo(total.applyAsDouble(own), withinPercentage(4));
  }

  @Test
  void aGenesFrequencyIsTheControlsMeanOfItsAncestries() {
    Collection<RegionPower> rows =
        study(
                "design: {cases: 2000, controls: 4000, depth: 30}\n"
                    + "ancestries: {rich: {share: {cases: 3, controls: 1}}, poor: {share: {cases:"
                    + " 1, controls: 3}}}\n")
            .rows()
            .values();
    ToDoubleFunction<String> total =
        name -> rows.stream().mapToDouble(row -> row.masks().get(0).ancestries().get(name)).sum();
    assertThat(total.applyAsDouble("rich") / total.applyAsDouble("poor")).isBetween(3.3, 4.9);
    assertThat(rows)
        .extracting(row -> row.masks().get(0))
        .allSatisfy(
            own ->
                assertThat(own.frequency().estimate())
                    .isCloseTo(
                        0.25 * own.ancestries().get("rich") + 0.75 * own.ancestries().get("poor"),
                        withinPercentage(1e-6)));
  }

  /**
   * Each row gives two strata's cases and controls, which share one carrier frequency and odds
   * ratio.
   */
  @ParameterizedTest
  @CsvSource({
    "3000, 3000, 1000, 9000, 0.002, 2.4",
    "500, 20000, 2000, 1000, 0.004, 2.7",
    "4000, 1000, 1000, 4000, 0.01, 1.7",
    "2000, 50000, 300, 0, 0.001, 3.5"
  })
  void theGroupsTableHasThePowerOfTheExactStratifiedTest(
      int firstCases,
      int firstControls,
      int cases,
      int controls,
      double frequency,
      double oddsRatio) {
    KnownGene gene = new KnownGene(frequency, oddsRatio, 1);
    Variates random = new Variates(1, 0);
    BiFunction<Integer, Integer, StratifiedTests.Table> drawn =
        (ill, well) ->
            new StratifiedTests.Table(
                ill,
                well,
                random.binomial(ill, gene.carrierShare(Arm.CASES)),
                random.binomial(well, gene.carrierShare(Arm.CONTROLS)));
    double real =
        IntStream.range(0, 3000)
                .filter(
                    any ->
                        StratifiedTests.exact(
                                List.of(
                                    drawn.apply(firstCases, firstControls),
                                    drawn.apply(cases, controls)))
                            <= 1e-4)
                .count()
            / 3000.0;
    Design equivalent =
        new Groups(
                List.of(
                    new Group(Arm.CASES, 0, firstCases, 2, 1, 1, 0.5, 0),
                    new Group(Arm.CASES, 1, cases, 2, 1, 1, 0.5, 0),
                    new Group(Arm.CONTROLS, 0, firstControls, 2, 1, 1, 0.5, 0),
                    new Group(Arm.CONTROLS, 1, controls, 2, 1, 1, 0.5, 0)))
            .table();
    assertThat(real).isBetween(0.25, 0.9);
    assertThat(gene.power(KnownGene.test("collapsing", 1e-4, 2), equivalent))
        .isCloseTo(real, within(0.03));
  }

  @Test
  void theSearchTakesTheRichestAncestryUntilItRunsOutOrCostsTooMuch() {
    String budget = "cost: {per_sample: 100}\ndesign: {budget: 4e5, depth: 30}\n";
    Plan free = study(budget + "ancestries: {rich: {}, poor: {}}\n").plan();
    assertThat(people(free).get("rich")).isGreaterThan(3400);
    Plan capped =
        study(budget + "ancestries: {rich: {max_cases: 500, max_controls: 700}, poor: {}}\n")
            .plan();
    assertThat(capped.strata().get(0).cases()).isBetween(470, 500);
    assertThat(capped.strata().get(0).controls()).isBetween(650, 700);
    assertThat(capped.cost().orElseThrow()).isBetween(3.9e5, 4e5);
    Plan dear = study(budget + "ancestries: {rich: {per_sample: 2000}, poor: {}}\n").plan();
    assertThat(people(dear).get("rich")).isLessThan(people(dear).get("poor") / 20);
    assertThat(free.power().orElseThrow().estimate())
        .isGreaterThan(power(budget + "ancestries: {rich: {share: 1}, poor: {share: 1}}\n"));
  }

  @Test
  void eachAncestryAloneHasThePowerOfAStudyOfIt() {
    String priced = STUDY + "cost: {per_sample: 10}\ndesign: {budget: 60000, depth: 30}\n";
    GeneStudy mixed =
        GeneStudy.of(
            folder,
            priced
                + "ancestries: {rich: {share: 1, per_sample: 20}, poor: {share: 1}, twin: {share:"
                + " 0, max_cases: 0}}");
    Plan plan = Planner.plan(mixed.fit(), mixed.question());
    List<Alternative> alone = plan.sensitivity().byAncestry();
    assertThat(alone).extracting(Alternative::change).containsExactly("rich", "poor");
    Plan rich =
        GeneStudy.of(folder, priced + "ancestries: {rich: {share: 1, per_sample: 20}}").plan();
    assertThat(alone.get(0).design().people()).isCloseTo(3000, within(1));
    assertThat(alone.get(0).power())
        .isBetween(0.02, 0.98)
        .isCloseTo(rich.power().orElseThrow().estimate(), within(0.01));
  }

  @Test
  void aTargetIsReachedWithOthersOnceTheBestAncestryRunsOut() {
    Plan plan =
        study(
                "cost: {per_sample: 100}\ndesign: {power: 0.6, depth: 30}\n"
                    + "ancestries: {rich: {max_cases: 800, max_controls: 800}, poor: {}}\n")
            .plan();
    assertThat(plan.goalMet()).isTrue();
    assertThat(plan.power().orElseThrow().estimate()).isBetween(0.6, 0.63);
    assertThat(people(plan).get("rich")).isBetween(1100, 1600);
  }

  @Test
  void aSearchForVariantsSpreadsOverAncestriesThatShareNone() {
    Plan plan =
        study(
                "cost: {per_sample: 100}\n"
                    + "design: {budget: 4e5, depth: 30, maximize: variants}\n"
                    + "ancestries: {rich: {}, poor: {}}\n")
            .plan();
    assertThat(people(plan).get("poor")).isBetween(100, 1600);
    assertThat(plan.design().orElseThrow()).isEqualTo(new Design(2000, 2000, 30));
  }

  @Property(tries = 200, seed = "14")
  void wholePeopleAddUpStayAvailableAndCostNoMoreThanTheirShares(
      @ForAll @Size(min = 1, max = 6) List<@IntRange(min = 1, max = 5000) Integer> numbers,
      @ForAll @DoubleRange(min = 0.01, max = 1) double part) {
    Mix mix =
        new Mix(
            IntStream.range(0, numbers.size())
                .mapToObj(
                    i ->
                        new Ancestry(
                            "a" + i,
                            numbers.get(i) % 17 + 1,
                            numbers.get(i) % 5 + 1,
                            numbers.get(i) % 90 + 1,
                            -1,
                            200 + numbers.get(i),
                            9000))
                .toList());
    DesignSpace usual = new DesignSpace(Cost.of(0, 50, 1), Depths.DEFAULT, Limits.NONE);
    DesignSpace space = mix.restrict(usual);
    Design design =
        new Design(
            Math.max(2, (int) (part * space.limits().mostCases())),
            space.limits().mostControls(),
            10);
    List<Stratum> strata = mix.strata(design, usual);
    assertThat(strata.stream().mapToInt(Stratum::cases).sum()).isEqualTo(design.cases());
    assertThat(strata.stream().mapToInt(Stratum::controls).sum()).isEqualTo(design.controls());
    IntStream.range(0, strata.size())
        .forEach(i -> assertThat(strata.get(i).cases()).isLessThanOrEqualTo(200 + numbers.get(i)));
    assertThat(strata.stream().mapToDouble(Stratum::cost).sum())
        .isLessThanOrEqualTo(space.cost(design) + 1e-3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "ancestries: {rich: {share: 1}, poor: {}}|ancestries.poor.share is missing",
        "ancestries: {rich: {share: {cases: 1}}}|ancestries.rich.share.controls is missing",
        "ancestries: {rich: {shares: 1}}|did you mean 'ancestries.rich.share'",
        "ancestries: {rich: 0.3}|ancestries.rich must be a section",
        "ancestries: {rare: {share: 1}}|no ancestry 'rare'",
        "ancestries: {rich: {share: {cases: 1, controls: 0}}, poor: {share: {cases: 0, controls:"
            + " 1}}}|no ancestry a share of both arms",
        "ancestries: {rich: {share: 1, max_cases: 10}}|allow only 10 cases",
        "ancestries: {rich: {max_cases: 10}}|do not have design.cases"
      })
  void aMixThatCannotBeHadIsRefused(String section, String message) {
    assertThatThrownBy(() -> power("design: {cases: 100, controls: 100, depth: 30}\n" + section))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  /**
   * The rich are mostly cases, so their causal alleles pass the limit on MAC sooner than one
   * table's would. The simulation draws each stratum's people, and runs the stratified test on
   * them.
   */
  @ParameterizedTest
  @CsvSource({"collapsing", "burden"})
  void unequalStrataHaveThePowerOfTheirOwnPeople(String kind) {
    GeneStudy study =
        GeneStudy.of(
            folder,
            STUDY
                    .replace("collapsing, max_frequency: 0.05", kind + ", sides: 2, max_copies: 60")
                    .replace("1.6", "1.8")
                + "ancestries: {rich: {share: {cases: 8, controls: 2}}, poor: {share: {cases: 2,"
                + " controls: 8}}}\n"
                + "design: {cases: 3000, controls: 3000, depth: 30}\n");
    Plan plan = study.plan();
    assertThat(plan.outcome().unlinkedPower())
        .isBetween(0.1, 0.9)
        .isCloseTo(study.simulated(plan, 3000), within(0.03));
  }
}
