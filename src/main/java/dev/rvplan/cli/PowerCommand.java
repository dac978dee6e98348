package dev.rvplan.cli;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Require;
import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.design.Calculator;
import dev.rvplan.io.Table;
import dev.rvplan.model.Design;
import dev.rvplan.power.KnownGene;
import dev.rvplan.power.TestMethod;
import dev.rvplan.power.TestMethods;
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
      "Compute the power of a carrier test in one gene, with no file and no pilot.",
      "Each option takes a list, such as 2,3,5, and the table has a row for every combination. With"
          + " --power, leave out one of the frequency, the odds ratio or the sample size, and it is"
          + " solved for."
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  rvplan power --frequency 3e-4 --odds-ratio 10 --cases 2000 --controls 100000",
      "  rvplan power --frequency 1e-3 --odds-ratio 2,3,5 --controls 100000 --power 0.8",
      "  rvplan power --frequency 1e-3 --cases 5000 --controls 50000 --power 0.8 --test firth"
    })
final class PowerCommand implements Callable<Integer> {
  private static final int MOST_ROWS = 10_000;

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

  @Mixin private final Console console;

  PowerCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    checkValues();
    checkUnknowns();
    Table table = new Table(PowerRow.COLUMNS);
    List<Warning> warnings = new ArrayList<>();
    for (PowerRow row : rows()) {
      row.addTo(table)
          .ifPresent(
              warning ->
                  warnings.add(
                      new Warning(
                          warning.code(),
                          "Row " + table.rows().size() + ": " + warning.message())));
    }
    if (sides.contains(1) && (protective || oddsRatios.stream().anyMatch(ratio -> ratio < 1))) {
      warnings.add(
          new Warning(
              "settings-conflict",
              "--sides 1 looks only for risk, and so cannot find an odds ratio below 1; write"
                  + " --sides 2."));
    }
    console.print(table.toTsv());
    console.warn(warnings);
    return 0;
  }

  private void checkValues() {
    frequencies.forEach(value -> Require.openUnit("--frequency", value));
    oddsRatios.forEach(
        value ->
            Require.between(
                "--odds-ratio", value, 1 / Calculator.MOST_ODDS_RATIO, Calculator.MOST_ODDS_RATIO));
    cases.forEach(value -> requirePeople("--cases", value));
    controls.forEach(value -> requirePeople("--controls", value));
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
    List<String> known = TestMethods.names(TestMethod.Trait.COUNTS_ONLY);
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

  private static void requirePeople(String option, double value) {
    Require.that(
        value >= 2 && value <= Design.MOST_PEOPLE && value == Math.rint(value),
        option,
        "a whole number from 2 to " + Design.MOST_PEOPLE + ", with no comma between thousands",
        value);
  }

  private void checkUnknowns() {
    if (!controls.isEmpty() && !controlsPerCase.isEmpty()) {
      throw new BadInputException(
          "--controls and --controls-per-case conflict: each sets the controls; keep one");
    }
    List<String> unknown = new ArrayList<>();
    if (frequencies.isEmpty()) {
      unknown.add("--frequency");
    }
    if (oddsRatios.isEmpty()) {
      unknown.add("--odds-ratio");
    }
    boolean noControls = controls.isEmpty() && controlsPerCase.isEmpty();
    if (cases.isEmpty() || noControls) {
      unknown.add(
          !noControls ? "--cases" : cases.isEmpty() ? "--cases with --controls" : "--controls");
    }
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
                  + " --odds-ratio, --cases and --controls"
              : "--power solves for one unknown, but " + missing + "; give all but one");
    }
    if (protective && !oddsRatios.isEmpty()) {
      throw new BadInputException(
          "--protective is for solving for the odds ratio; remove it, and give --odds-ratio a value"
              + " below 1");
    }
  }

  /** Every combination, with the last option changing fastest. */
  private List<PowerRow> rows() {
    List<List<?>> options =
        List.of(
            tests,
            frequencies,
            oddsRatios,
            cases,
            controls,
            controlsPerCase,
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
        .mapToObj(index -> row(new Odometer(index, (int) count)))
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

  private PowerRow row(Odometer pick) {
    String kind = pick.next(tests).orElse("collapsing");
    Double frequency = pick.next(frequencies).orElse(null);
    Double oddsRatio = pick.next(oddsRatios).orElse(null);
    Integer inCases = pick.next(cases).map(Double::intValue).orElse(null);
    Integer inControls = pick.next(controls).map(Double::intValue).orElse(null);
    double ratio = pick.next(controlsPerCase).orElse(1.0);
    if (inCases != null && !controlsPerCase.isEmpty()) {
      requirePeople("--cases times --controls-per-case", Math.rint(inCases * ratio));
      inControls = (int) Math.round(inCases * ratio);
    }
    return new PowerRow(
        KnownGene.test(kind, pick.next(levels).orElse(2.5e-6), pick.next(sides).orElse(2)),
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
