package dev.rvplan.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.design.search.Calculator;
import dev.rvplan.io.Table;
import dev.rvplan.model.Design;
import dev.rvplan.model.Phenotype;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.power.linear.MeasuredGene;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * A row of {@code rvplan power} for a measured trait. At most one quantity is unknown.
 *
 * @param explained the share of the trait's variance that the gene explains, if that stands for β
 * @param target the power to solve for; null if nothing is unknown
 */
record MeasuredRow(
    AssociationTest test,
    @Nullable Double frequency,
    @Nullable Double beta,
    @Nullable Double explained,
    @Nullable Integer people,
    Phenotype phenotype,
    double callProbability,
    @Nullable Double target)
    implements CalculatorRow {
  static final List<String> COLUMNS =
      List.of(
          "test",
          "frequency",
          "beta",
          "people",
          "variance_explained",
          "level",
          "sides",
          "power",
          "target_power",
          "effect_variance",
          "carriers",
          "standard_error",
          "call_probability");

  /** A t-test needs a degree of freedom. */
  static final int LEAST_PEOPLE = 3;

  private MeasuredGene gene(double ofFrequency, @Nullable Double ofBeta) {
    return new MeasuredGene(
        ofFrequency,
        ofBeta != null
            ? ofBeta
            : MeasuredGene.betaExplaining(requireNonNull(explained), ofFrequency),
        phenotype,
        callProbability);
  }

  @Override
  public Optional<Warning> addTo(Table table) {
    Calculator calculator = new Calculator(test, requireNonNullElse(target, 0.5));
    if (frequency == null) {
      int size = requireNonNull(people);
      OptionalDouble found = calculator.frequency(value -> gene(value, beta).power(test, size));
      return add(
          table,
          found.isEmpty() ? null : gene(found.getAsDouble(), beta),
          size,
          "frequency up to 0.5");
    }
    double known = frequency;
    if (people == null) {
      OptionalInt found =
          calculator.size(
              size -> gene(known, beta).power(test, size), LEAST_PEOPLE, Design.MOST_PEOPLE);
      return add(
          table,
          found.isEmpty() ? null : gene(known, beta),
          found.orElse(0),
          "number of people within the limit of " + Words.count(Design.MOST_PEOPLE));
    }
    int size = people;
    if (beta == null && explained == null) {
      OptionalDouble found = calculator.beta(value -> gene(known, value).power(test, size));
      return add(
          table,
          found.isEmpty() ? null : gene(known, found.getAsDouble()),
          size,
          "beta up to " + Words.count(Calculator.MOST_BETA));
    }
    return add(table, gene(known, beta), size, "");
  }

  /** Adds the row of a gene; or what was given, if no gene reaches the target. */
  private Optional<Warning> add(
      Table table, @Nullable MeasuredGene gene, int size, String unknown) {
    int sides = test.twoSided() ? 2 : 1;
    if (gene == null) {
      table.add(
          test.kind(),
          frequency,
          beta,
          people,
          phenotype.varianceExplained(),
          test.level(),
          sides,
          null,
          target,
          explained,
          null,
          null,
          callProbability);
      return Optional.of(CalculatorRow.unreachable(unknown, requireNonNull(target)));
    }
    double share = Math.pow(gene.beta() / MeasuredGene.betaExplaining(1, gene.frequency()), 2);
    table.add(
        test.kind(),
        gene.frequency(),
        CalculatorRow.rounded(gene.beta(), 8),
        size,
        phenotype.varianceExplained(),
        test.level(),
        sides,
        CalculatorRow.rounded(gene.power(test, size), 8),
        target,
        CalculatorRow.rounded(share, 4),
        CalculatorRow.rounded(size * gene.carrierShare(), 4),
        CalculatorRow.rounded(gene.standardError(size), 4),
        callProbability);
    return Optional.empty();
  }
}
