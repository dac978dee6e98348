package dev.rvplan.ingest.genes;

import dev.rvplan.io.Row;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;

/**
 * The output of SAIGE-GENE+ (Zhou et al. 2022). For a disease it has each arm's MAC. Its
 * BETA_Burden is for weighted alleles, so for a measured trait only its z-score is used, with the
 * standard error that the MAC implies.
 */
final class SaigeResults implements ResultLayout {
  private final GeneTable table;
  private final boolean byArm;

  SaigeResults(GeneTable table) {
    this.table = table;
    byArm = table.place("maccase") >= 0 && table.place("maccontrol") >= 0;
  }

  static boolean isHeader(List<String> keys) {
    return keys.containsAll(List.of("region", "group", "maxmaf", "betaburden", "seburden", "mac"));
  }

  @Override
  public Numbers numbers() {
    return byArm ? Numbers.CARRIERS : Numbers.ESTIMATE;
  }

  @Override
  public void read(Row row, BiConsumer<Label, EvidenceTable.Result> out) {
    ToDoubleFunction<String> number = name -> table.number(row, table.place(name));
    // The row that joins a gene's masks has no limit.
    if (Double.isNaN(number.applyAsDouble("maxmaf"))) {
      return;
    }
    double error =
        number.applyAsDouble("mac") > 0 ? 1 / Math.sqrt(number.applyAsDouble("mac")) : Double.NaN;
    out.accept(
        new Label(row.cell(table.place("group")), number.applyAsDouble("maxmaf")),
        new EvidenceTable.Result(
            GeneTable.gene(GeneTable.text(row, table.place("region")), ""),
            byArm
                ? Math.rint(number.applyAsDouble("maccase"))
                : error * number.applyAsDouble("betaburden") / number.applyAsDouble("seburden"),
            byArm ? Math.rint(number.applyAsDouble("maccontrol")) : error,
            Double.NaN,
            "",
            row.path(),
            row.line()));
  }

  @Override
  public boolean isStandardised() {
    return true;
  }
}
