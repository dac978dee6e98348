package dev.rvplan.ingest.genes;

import dev.rvplan.io.Row;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The burden tests in regenie's step 2 output (Mbatchou et al. 2021). A row's ID is its set, its
 * mask and its limit, joined by dots, and ALLELE1 repeats the last two.
 */
final class RegenieResults implements ResultLayout {
  private static final Pattern MASK =
      Pattern.compile("(.+?)\\.(singleton|all|0\\.\\d+|\\d(?:\\.\\d+)?e-\\d+)");

  private final GeneTable table;
  private final boolean byArm;
  private final int[] sizes = new int[3];

  RegenieResults(GeneTable table) {
    this.table = table;
    byArm =
        Stream.of("a1freqcases", "a1freqcontrols", "ncases", "ncontrols")
            .allMatch(name -> table.place(name) >= 0);
  }

  static boolean isHeader(List<String> keys) {
    return keys.containsAll(List.of("genpos", "id", "allele1", "test", "beta", "se"));
  }

  @Override
  public Numbers numbers() {
    return byArm ? Numbers.CARRIERS : Numbers.ESTIMATE;
  }

  @Override
  public void read(Row row, BiConsumer<Label, EvidenceTable.Result> out) {
    String id = row.cell(table.place("id"));
    String allele = row.cell(table.place("allele1"));
    Matcher mask = MASK.matcher(allele);
    if (!row.cell(table.place("test")).equalsIgnoreCase("ADD")
        || !mask.matches()
        || !id.endsWith("." + allele)) {
      return;
    }
    double[] people =
        Stream.of("n", "ncases", "ncontrols")
            .mapToDouble(name -> table.number(row, table.place(name)))
            .toArray();
    Arrays.setAll(sizes, i -> Math.max(sizes[i], (int) people[i]));
    double first = table.number(row, table.place("beta"));
    double second = table.number(row, table.place("se"));
    double statistic = table.number(row, table.place("chisq"));
    if (byArm) {
      first = Math.rint(2 * people[1] * table.number(row, table.place("a1freqcases")));
      second = Math.rint(2 * people[2] * table.number(row, table.place("a1freqcontrols")));
    } else if (statistic > 0 && Math.abs(first) > 0) {
      // Firth's and the saddlepoint test have another statistic than the square of BETA over SE.
      second = Math.abs(first) / Math.sqrt(statistic);
    }
    out.accept(
        new Label(
            mask.group(1),
            mask.group(2).equals("all")
                ? 1
                : mask.group(2).equals("singleton")
                    ? Label.SINGLETONS
                    : Double.parseDouble(mask.group(2))),
        new EvidenceTable.Result(
            GeneTable.gene(id.substring(0, id.length() - allele.length() - 1), ""),
            first,
            second,
            table.number(row, table.place("a1freq")),
            row.cell(table.place("chrom")),
            row.path(),
            row.line()));
  }

  @Override
  public int[] sizes() {
    return sizes;
  }
}
