package dev.rvplan.cli;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Require;
import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.design.search.Calculator;
import dev.rvplan.io.Table;
import dev.rvplan.model.Design;
import dev.rvplan.model.Phenotype;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.power.TestMethod;
import dev.rvplan.power.TestMethods;
import dev.rvplan.power.counts.KnownGene;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code rvplan power}. */
@Command(
    name = "power",
    description = {
      "Compute the power of a carrier test in one gene, for a disease or a measured trait, with no"
          + " file and no pilot.",
      "Each option takes a list, such as 2,3,5, and the table has a row for every combination. With"
          + " --power, leave out one of the frequency, the effect or the sample size, and it is"
          + " solved for."
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  rvplan power --frequency 3e-4 --odds-ratio 10 --cases 2000 --controls 100000",
      "  rvplan power --frequency 1e-3 --odds-ratio 2,3,5 --controls 100000 --power 0.8",
      "  rvplan power --frequency 1e-3 --cases 5000 --controls 50000 --power 0.8 --test firth",
      "  rvplan power --frequency 2e-4 --beta 0.5 --people 450000 --variance-explained 0.3"
    })
final class PowerCommand implements Callable<Integer> {
  private static final int MOST_ROWS = 10_000;
  private static final String LINEAR = "linear";

  @Option(
      names = "--frequency",
      paramLabel = "F",
      split = ",",
      order = 1,
      description =
          "The cumulative frequency of the gene's qualifying alleles in controls: about half the"
              + " share of carriers.")
  private List<Double> frequencies = new ArrayList<>();

  @Option(
      names = "--odds-ratio",
      paramLabel = "R",
      split = ",",
      order = 2,
      description = "The odds ratio of one such allele; below 1 it protects.")
  private List<Double> oddsRatios = new ArrayList<>();

  @Option(names = "--cases", paramLabel = "A", split = ",", order = 3, description = "The cases.")
  private List<Double> cases = new ArrayList<>();

  @Option(
      names = "--controls",
      paramLabel = "U",
      split = ",",
      order = 4,
      description = "The controls.")
  private List<Double> controls = new ArrayList<>();

  @Option(
      names = "--controls-per-case",
      paramLabel = "K",
      split = ",",
      order = 5,
      description = "In place of --controls. Default 1 when both arms are solved for.")
  private List<Double> controlsPerCase = new ArrayList<>();

  @Option(
      names = "--power",
      paramLabel = "P",
      split = ",",
      order = 6,
      description = "The power to solve for, such as 0.8.")
  private List<Double> powers = new ArrayList<>();

  @Option(
      names = "--test",
      paramLabel = "collapsing|firth|score",
      split = ",",
      order = 7,
      description =
          "Fisher's test on carriers, which is the default; Firth's; or the saddlepoint score test"
              + " on alleles.")
  private List<String> tests = new ArrayList<>();

  @Option(
      names = "--level",
      paramLabel = "L",
      split = ",",
      order = 8,
      description = "The significance level. Default 2.5e-6.")
  private List<Double> levels = new ArrayList<>();

  @Option(
      names = "--sides",
      paramLabel = "1|2",
      split = ",",
      order = 9,
      description = "One side looks only for risk. Default 2.")
  private List<Integer> sides = new ArrayList<>();

  @Option(
      names = "--call-probability",
      paramLabel = "SHARE",
      split = ",",
      order = 10,
      description = "The share of the alleles that are called. Default 1.")
  private List<Double> callProbabilities = new ArrayList<>();

  @Option(names = "--protective", order = 11, description = "Solve for an odds ratio below 1.")
  private boolean protective;

  @Mixin private final MeasuredOptions measured = new MeasuredOptions();
  @Mixin private final Console console;

  PowerCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    checkValues();
    checkUnknowns();
    Table table = new Table(isMeasured() ? MeasuredRow.COLUMNS : PowerRow.COLUMNS);
    List<Warning> warnings = new ArrayList<>();
    for (CalculatorRow row : rows()) {
      row.addTo(table)
          .ifPresent(
              warning ->
                  warnings.add(
                      new Warning(
                          warning.code(), "Row " + table.size() + ": " + warning.message())));
    }
    if (sides.contains(1)
        && (protective
            || oddsRatios.stream().anyMatch(ratio -> ratio < 1)
            || measured.betas.stream().anyMatch(beta -> beta < 0))) {
      warnings.add(
          new Warning(
              "settings-conflict",
              "--sides 1 looks only for "
                  + (isMeasured()
                      ? "a rise, and so cannot find a negative beta"
                      : "risk, and so cannot find an odds ratio below 1")
                  + "; write --sides 2."));
    }
    console.print(table.toTsv());
    console.warn(warnings);
    return 0;
  }

  private boolean isMeasured() {
    return !measured.given().isEmpty();
  }

  private void checkValues() {
    frequencies.forEach(value -> Require.openUnit("--frequency", value));
    oddsRatios.forEach(
        value ->
            Require.between(
                "--odds-ratio", value, 1 / Calculator.MOST_ODDS_RATIO, Calculator.MOST_ODDS_RATIO));
    cases.forEach(value -> requirePeople("--cases", value, 2));
    controls.forEach(value -> requirePeople("--controls", value, 2));
    controlsPerCase.forEach(value -> Require.between("--controls-per-case", value, 0.001, 1000));
    powers.forEach(
        value ->
            Require.that(
                value > 0 && value <= 0.999999,
                "--power",
                "above 0 and at most 0.999999, as 0.8 is for 80%",
                value));
    levels.forEach(
        value ->
            Require.that(
                value >= 1e-30 && value < 1, "--level", "at least 1e-30 and below 1", value));
    sides.forEach(value -> Require.that(value == 1 || value == 2, "--sides", "1 or 2", value));
    callProbabilities.forEach(
        value ->
            Require.that(
                value > 0 && value <= 1, "--call-probability", "above 0 and at most 1", value));
    tests.replaceAll(name -> name.strip().toLowerCase(Locale.ROOT));
    List<String> known =
        isMeasured()
            ? TestMethods.names().stream()
                .filter(name -> TestMethods.named(name).forOneGroup().equals(LINEAR))
                .toList()
            : TestMethods.names(TestMethod.Trait.COUNTS_ONLY);
    for (String name : tests) {
      if (!known.contains(name)) {
        throw new BadInputException(
            "--test is "
                + Words.quote(name)
                + "; it must be "
                + Words.either(known)
                + (TestMethods.names().contains(name)
                    ? ". That test needs each variant's frequency, so give it a study file"
                    : ""));
      }
    }
  }

  static void requirePeople(String option, double value, int least) {
    Require.that(
        value >= least && value <= Design.MOST_PEOPLE && value == Math.rint(value),
        option,
        "a whole number from "
            + least
            + " to "
            + Design.MOST_PEOPLE
            + ", with no comma between thousands",
        value);
  }

  private List<String> unknownsOfDisease() {
    if (!controls.isEmpty() && !controlsPerCase.isEmpty()) {
      throw new BadInputException(
          "--controls and --controls-per-case conflict: each sets the controls; keep one");
    }
    List<String> unknown =
        new ArrayList<>(oddsRatios.isEmpty() ? List.of("--odds-ratio") : List.of());
    boolean noControls = controls.isEmpty() && controlsPerCase.isEmpty();
    if (cases.isEmpty() || noControls) {
      unknown.add(
          !noControls ? "--cases" : cases.isEmpty() ? "--cases with --controls" : "--controls");
    }
    return unknown;
  }

  private void refuseForMeasured(String option, boolean given) {
    if (given && isMeasured()) {
      throw new BadInputException(
          option
              + " is for a disease and "
              + measured.given().get(0)
              + " for a measured trait; give --odds-ratio with --cases and --controls, or --beta"
              + " with --people");
    }
  }

  private void checkUnknowns() {
    refuseForMeasured("--odds-ratio", !oddsRatios.isEmpty());
    refuseForMeasured("--cases", !cases.isEmpty());
    refuseForMeasured("--controls", !controls.isEmpty());
    refuseForMeasured("--controls-per-case", !controlsPerCase.isEmpty());
    refuseForMeasured("--protective", protective);
    List<String> unknown =
        new ArrayList<>(frequencies.isEmpty() ? List.of("--frequency") : List.of());
    unknown.addAll(isMeasured() ? measured.unknowns() : unknownsOfDisease());
    String missing =
        String.join(" and ", unknown) + (unknown.size() > 1 ? " are missing" : " is missing");
    if (powers.isEmpty() && !unknown.isEmpty()) {
      throw new BadInputException(
          missing
              + (unknown.size() > 1
                  ? "; give them, or all but one and --power"
                  : "; give it, or add --power to solve for it"));
    }
    if (!powers.isEmpty() && unknown.size() != 1) {
      throw new BadInputException(
          unknown.isEmpty()
              ? "--power has nothing to solve for; remove it, or leave out one of --frequency,"
                  + (isMeasured()
                      ? " --beta and --people"
                      : " --odds-ratio, --cases and --controls")
              : "--power solves for one unknown, but " + missing + "; give all but one");
    }
    if (protective && !oddsRatios.isEmpty()) {
      throw new BadInputException(
          "--protective is for solving for the odds ratio; remove it, and give --odds-ratio a value"
              + " below 1");
    }
  }

  /** Every combination, with the last option changing fastest. */
  private List<CalculatorRow> rows() {
    List<List<?>> options =
        List.of(
            tests,
            frequencies,
            oddsRatios,
            cases,
            controls,
            controlsPerCase,
            measured.betas,
            measured.explained,
            measured.people,
            measured.covariates,
            levels,
            sides,
            callProbabilities,
            powers);
    double count =
        options.stream()
            .mapToDouble(values -> Math.max(1, values.size()))
            .reduce(1, (a, b) -> a * b);
    if (count > MOST_ROWS) {
      throw new BadInputException(
          "the lists make "
              + Words.count(count)
              + " combinations, past the limit of "
              + Words.count(MOST_ROWS)
              + "; shorten them");
    }
    return IntStream.range(0, (int) count)
        .mapToObj(index -> new Odometer(index, (int) count))
        .map(pick -> isMeasured() ? measuredRow(pick) : row(pick))
        .toList();
  }

  /** Picks one value from each list in turn, as the digits of a row's number. */
  private static final class Odometer {
    private final int row;
    private int span;

    Odometer(int row, int rows) {
      this.row = row;
      span = rows;
    }

    <T> Optional<T> next(List<T> values) {
      span /= Math.max(1, values.size());
      return values.isEmpty()
          ? Optional.empty()
          : Optional.of(values.get(row / span % values.size()));
    }
  }

  private AssociationTest test(String kind, Odometer pick) {
    return KnownGene.test(kind, pick.next(levels).orElse(2.5e-6), pick.next(sides).orElse(2));
  }

  private CalculatorRow measuredRow(Odometer pick) {
    pick.next(tests);
    Double frequency = pick.next(frequencies).orElse(null);
    Double beta = pick.next(measured.betas).orElse(null);
    Double explained = pick.next(measured.explained).orElse(null);
    Integer people = pick.next(measured.people).map(Double::intValue).orElse(null);
    Phenotype phenotype = Phenotype.measured(pick.next(measured.covariates).orElse(0.0));
    return new MeasuredRow(
        test(LINEAR, pick),
        frequency,
        beta,
        explained,
        people,
        phenotype,
        pick.next(callProbabilities).orElse(1.0),
        pick.next(powers).orElse(null));
  }

  private CalculatorRow row(Odometer pick) {
    String kind = pick.next(tests).orElse(TestMethods.usual(true, true).name());
    Double frequency = pick.next(frequencies).orElse(null);
    Double oddsRatio = pick.next(oddsRatios).orElse(null);
    Integer inCases = pick.next(cases).map(Double::intValue).orElse(null);
    Integer inControls = pick.next(controls).map(Double::intValue).orElse(null);
    double ratio = pick.next(controlsPerCase).orElse(1.0);
    if (inCases != null && !controlsPerCase.isEmpty()) {
      requirePeople("--cases times --controls-per-case", Math.rint(inCases * ratio), 2);
      inControls = (int) Math.round(inCases * ratio);
    }
    return new PowerRow(
        test(kind, pick),
        frequency,
        oddsRatio,
        inCases,
        inControls,
        ratio,
        pick.next(callProbabilities).orElse(1.0),
        pick.next(powers).orElse(null),
        protective);
  }
}
