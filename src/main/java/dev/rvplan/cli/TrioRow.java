package dev.rvplan.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.design.search.Calculator;
import dev.rvplan.io.Table;
import dev.rvplan.model.Design;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.power.trios.MutableGene;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * One combination of the options of {@code rvplan power} for trios. At most one quantity is
 * unknown.
 *
 * @param like the gene, apart from its mutation rate and its effect
 * @param target the power to solve for; null if nothing is unknown
 */
record TrioRow(
    AssociationTest test,
    @Nullable Double rate,
    @Nullable Double factor,
    @Nullable Integer trios,
    MutableGene like,
    @Nullable Double target)
    implements CalculatorRow {
  static final List<String> COLUMNS =
      List.of(
          "test",
          "mutation_rate",
          "odds_ratio",
          "trios",
          "level",
          "power",
          "target_power",
          "false_positive_rate",
          "de_novo",
          "de_novo_expected",
          "call_probability",
          "hemizygous");

  private MutableGene gene() {
    return like.with(requireNonNullElse(rate, 0.0), requireNonNullElse(factor, 1.0));
  }

  /** The unknown, filled in; this row if no value reaches the target. */
  private TrioRow solved() {
    if (target == null) {
      return this;
    }
    Calculator calculator = new Calculator(test, target);
    MutableGene gene = gene();
    if (trios == null) {
      OptionalInt found = calculator.size(size -> gene.power(test, size), 2, Design.MOST_PEOPLE);
      return found.isEmpty()
          ? this
          : new TrioRow(test, rate, factor, found.getAsInt(), like, target);
    }
    OptionalDouble found =
        rate == null
            ? calculator.frequency(value -> gene.with(value, gene.factor()).power(test, trios))
            : calculator.oddsRatio(
                value -> gene.with(gene.mutationRate(), value).power(test, trios), false);
    return found.isEmpty()
        ? this
        : new TrioRow(
            test,
            requireNonNullElse(rate, found.getAsDouble()),
            requireNonNullElse(factor, found.getAsDouble()),
            trios,
            like,
            target);
  }

  @Override
  public Optional<Warning> addTo(Table table) {
    TrioRow row = solved();
    MutableGene gene = row.gene();
    int size = requireNonNullElse(row.trios, 2);
    boolean known = row.rate != null && row.factor != null && row.trios != null;
    table.add(
        test.kind(),
        row.rate,
        row.factor == null ? null : like.phenotype().size(row.factor),
        row.trios,
        test.level(),
        known ? CalculatorRow.rounded(gene.power(test, size), 8) : null,
        target,
        known
            ? CalculatorRow.rounded(gene.with(gene.mutationRate(), 1).power(test, size), 4)
            : null,
        known ? CalculatorRow.rounded(gene.mean(size), 4) : null,
        known ? CalculatorRow.rounded(gene.expected(size), 4) : null,
        like.found(),
        like.sons());
    return known
        ? Optional.empty()
        : Optional.of(
            CalculatorRow.unreachable(
                trios == null
                    ? "number of trios"
                    : rate == null
                        ? "mutation rate"
                        : "relative risk up to " + Words.count(Calculator.MOST_ODDS_RATIO),
                requireNonNull(target)));
  }
}
