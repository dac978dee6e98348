package dev.rvplan.cli;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import dev.rvplan.ingest.samples.Grouping;
import dev.rvplan.io.Storage;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Option;

/** The options that say how to read a sample sheet. */
final class SheetOptions {
  @Option(
      names = "--samples",
      paramLabel = "SHEET",
      order = 1,
      description = "A table with the columns sample and status.")
  private String sheet = "";

  @Option(
      names = "--sample-column",
      paramLabel = "COLUMN",
      order = 18,
      description = "The sheet's column of sample names.")
  private String sampleColumn = "";

  @Option(
      names = "--status-column",
      paramLabel = "COLUMN",
      order = 19,
      description = "The sheet's column that says who is a case.")
  private String statusColumn = "";

  @Option(
      names = "--status-coding",
      paramLabel = "binary|plink",
      order = 20,
      description = "Whether 1 is a case (binary) or a control (plink).")
  private String coding = "";

  /** The sheet as it was named, or the empty string. */
  String path() {
    return sheet;
  }

  Grouping grouping(String column, List<String> populations) {
    String statusCoding = coding.toLowerCase(Locale.ROOT);
    if (!List.of("", "binary", "plink").contains(statusCoding)) {
      throw new BadInputException(
          "--status-coding is " + Words.quote(coding) + "; it must be binary or plink");
    }
    return new Grouping(
        sheet.isEmpty() ? "" : Storage.absolute(sheet),
        new Grouping.Columns(sampleColumn, statusColumn),
        column,
        statusCoding,
        "",
        "",
        populations,
        List.of());
  }
}
