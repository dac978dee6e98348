package dev.rvplan.cli;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Require;
import dev.rvplan.design.search.Calculator;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/** The options of {@code rvplan power} for a measured trait. */
final class MeasuredOptions {
  @Option(
      names = "--beta",
      paramLabel = "B",
      split = ",",
      order = 5,
      description = "For a measured trait: how far carriers differ, in standard deviations.")
  final List<Double> betas = new ArrayList<>();

  @Option(
      names = "--effect-variance",
      paramLabel = "SHARE",
      split = ",",
      order = 5,
      description = "In place of --beta: the share of the trait's variance that the gene explains.")
  final List<Double> explained = new ArrayList<>();

  @Option(
      names = "--people",
      paramLabel = "M",
      split = ",",
      order = 5,
      description = "The people whose trait is measured.")
  final List<Double> people = new ArrayList<>();

  @Option(
      names = "--variance-explained",
      paramLabel = "SHARE",
      split = ",",
      order = 5,
      description = "The share of the trait's variance that covariates remove. Default 0.")
  final List<Double> covariates = new ArrayList<>();

  /** Those that were given. */
  List<String> given() {
    Map<String, List<Double>> all =
        new TreeMap<>(
            Map.of(
                "--beta",
                betas,
                "--effect-variance",
                explained,
                "--people",
                people,
                "--variance-explained",
                covariates));
    return all.keySet().stream()
        .filter(name -> !all.getOrDefault(name, List.of()).isEmpty())
        .toList();
  }

  /** Checks the values, and names what is left to solve for. */
  List<String> unknowns() {
    betas.forEach(
        value -> Require.between("--beta", value, -Calculator.MOST_BETA, Calculator.MOST_BETA));
    explained.forEach(value -> Require.belowOne("--effect-variance", value));
    covariates.forEach(value -> Require.belowOne("--variance-explained", value));
    people.forEach(
        value -> PowerCommand.requirePeople("--people", value, MeasuredRow.LEAST_PEOPLE));
    if (!betas.isEmpty() && !explained.isEmpty()) {
      throw new BadInputException(
          "--beta and --effect-variance conflict: each gives the effect; keep one");
    }
    return Stream.of(
            betas.isEmpty() && explained.isEmpty() ? "--beta" : "",
            people.isEmpty() ? "--people" : "")
        .filter(name -> !name.isEmpty())
        .toList();
  }
}
