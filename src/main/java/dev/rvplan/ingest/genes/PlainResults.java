package dev.rvplan.ingest.genes;

import static java.util.Objects.requireNonNull;

import dev.rvplan.common.Words;
import dev.rvplan.ingest.annotation.Consequences;
import dev.rvplan.io.Row;
import dev.rvplan.model.Design;
import dev.rvplan.model.VariantClass;
import dev.rvplan.regions.Gene;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A table with a row for each gene and mask, a column for each mask, or a row for each de novo
 * mutation.
 */
final class PlainResults implements ResultLayout {
  private static final Map<String, List<String>> USUAL_NAMES =
      Map.of(
          "gene", GeneTable.NAMES,
          "de_novo", List.of("denovo", "denovos"),
          "se", List.of("se", "standarderror", "stderr"),
          "frequency", GeneTable.FREQUENCIES,
          "consequence",
              List.of(
                  "consequence",
                  "vepconsequence",
                  "cq",
                  "csq",
                  "functionclass",
                  "class",
                  "annotation"),
          "person",
              List.of(
                  "person",
                  "personid",
                  "sample",
                  "sampleid",
                  "proband",
                  "probandid",
                  "child",
                  "iid"));

  private static final Pattern COUNTS =
      Pattern.compile(
          "n|(n|num|number)?(counts?|obs|observed|mutations|dnms|dnvs|variants|total)|(n|num|number)(of)?(dnm|dnv|denovos?)?");

  private final GeneTable table;
  private final EvidenceFile file;
  private final Numbers numbers;

  /**
   * The columns of the two numbers; for each mask in a wide table, and else under the empty name.
   */
  private final Map<String, int[]> columns;

  private final Set<List<String>> mutations = new HashSet<>();

  PlainResults(GeneTable table, EvidenceFile file) {
    this.table = table;
    this.file = file;
    file.columns()
        .forEach(
            (role, name) -> {
              if (places(role).isEmpty()) {
                throw table.header.error(
                    "there is no column "
                        + Words.quote(name)
                        + " for "
                        + role
                        + "; the nearest is "
                        + Words.quote(Words.nearest(name, table.header.cells())));
              }
            });
    Map<Numbers, Map<String, int[]>> offered = new EnumMap<>(Numbers.class);
    offered.put(Numbers.MUTATIONS, pairs("de_novo", "de_novo"));
    offered.put(Numbers.CARRIERS, pairs("case_carriers", "control_carriers"));
    offered.put(Numbers.ESTIMATE, pairs("beta", "se"));
    offered.values().removeIf(Map::isEmpty);
    if (offered.isEmpty() && place("consequence") >= 0) {
      for (String name : table.header.cells()) {
        if (COUNTS.matcher(Words.key(name)).matches()) {
          throw table.header.error(
              "the column "
                  + Words.quote(name)
                  + " looks like a count, so a row may not be one mutation; name it as de_novo"
                  + " under evidence.columns, with the column of classes as mask, or else remove"
                  + " it");
        }
      }
      offered.put(Numbers.ONE_MUTATION, Map.of());
    }
    if (offered.isEmpty()) {
      throw table.header.error(
          "the table has no column de_novo, no case_carriers and control_carriers, no beta and se,"
              + " and no consequence; its columns are "
              + Words.list(table.header.cells())
              + ". Rename them, or name them under evidence.columns");
    }
    // A table that has several kinds is read as the one whose people were given.
    Numbers wanted =
        file.trios() > 0
            ? Numbers.MUTATIONS
            : file.cases() > 0 ? Numbers.CARRIERS : Numbers.ESTIMATE;
    numbers = offered.containsKey(wanted) ? wanted : offered.keySet().iterator().next();
    columns = requireNonNull(offered.get(numbers));
  }

  private List<String> names(String role) {
    String given = file.columns().get(role);
    return given != null
        ? List.of(Words.key(given))
        : USUAL_NAMES.getOrDefault(role, List.of(Words.key(role)));
  }

  private int place(String role) {
    return table.place(names(role));
  }

  /** A role's column, or those that its pattern matches, by mask. */
  private Map<String, Integer> places(String role) {
    String given = file.columns().getOrDefault(role, "");
    int at = given.indexOf(EvidenceFile.EACH_MASK);
    if (at < 0) {
      return place(role) < 0 ? Map.of() : Map.of("", place(role));
    }
    Pattern pattern =
        Pattern.compile(
            Pattern.quote(Words.key(given.substring(0, at)))
                + "(.+)"
                + Pattern.quote(Words.key(given.substring(at + EvidenceFile.EACH_MASK.length()))));
    Map<String, Integer> found = new TreeMap<>();
    for (String name : table.header.cells()) {
      Matcher mask = pattern.matcher(Words.key(name));
      if (mask.matches()) {
        found.put(mask.group(1), table.place(Words.key(name)));
      }
    }
    return found;
  }

  private Map<String, int[]> pairs(String first, String second) {
    Map<String, int[]> pairs = new TreeMap<>();
    Map<String, Integer> seconds = places(second);
    places(first)
        .forEach(
            (mask, place) ->
                Optional.ofNullable(seconds.get(mask))
                    .ifPresent(other -> pairs.put(mask, new int[] {place, other})));
    return pairs;
  }

  @Override
  public Numbers numbers() {
    return numbers;
  }

  @Override
  public void read(Row row, BiConsumer<Label, EvidenceTable.Result> out) {
    Gene gene =
        GeneTable.gene(
            GeneTable.text(row, place("gene")),
            file.columns().containsKey("gene")
                ? ""
                : GeneTable.text(row, table.place(GeneTable.IDS)));
    double frequency =
        GeneTable.text(row, place("frequency")).isEmpty()
            ? Double.NaN
            : row.share(place("frequency"), "the frequency");
    EvidenceTable.Result one =
        new EvidenceTable.Result(
            gene,
            1,
            0,
            frequency,
            GeneTable.text(row, table.place(List.of("chromosome", "chrom", "chr"))),
            row.path(),
            row.line());
    String mask = GeneTable.text(row, place("mask"));
    if (numbers == Numbers.ONE_MUTATION) {
      String consequence = GeneTable.text(row, place("consequence"));
      String kind =
          !mask.isEmpty()
              ? mask
              : Consequences.classOf(consequence)
                  .map(VariantClass::label)
                  .orElse(consequence.isEmpty() ? "NA" : consequence);
      String person = GeneTable.text(row, place("person"));
      // Two changes in one child's gene are nearly always one event.
      if (!gene.equals(Gene.NONE)
          && (person.isEmpty() || mutations.add(List.of(person, gene.key(), kind)))) {
        out.accept(Label.of(kind), one);
      }
    } else if (gene.equals(Gene.NONE)) {
      throw row.error("the row names no gene; name it, or remove the row");
    } else if (mask.isEmpty() && place("mask") >= 0) {
      throw row.error("the row names no mask; name it, or remove the row");
    }
    columns.forEach(
        (own, places) ->
            out.accept(
                Label.of(own.isEmpty() ? mask : own),
                one.with(
                    number(row, places[0]),
                    numbers == Numbers.MUTATIONS ? 0 : number(row, places[1]))));
  }

  private double number(Row row, int place) {
    if (row.cell(place).isEmpty() && numbers != Numbers.ESTIMATE) {
      throw row.error(
          table.header.cell(place)
              + " is empty; write 0 for none, or NA if the gene was not analysed");
    }
    return numbers == Numbers.ESTIMATE || GeneTable.text(row, place).isEmpty()
        ? table.number(row, place)
        : row.whole(place, table.header.cell(place), 0, Design.MOST_PEOPLE);
  }
}
