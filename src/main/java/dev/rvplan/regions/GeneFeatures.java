package dev.rvplan.regions;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rvplan.io.Row;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Gathers the lines of a GTF or GFF3 file into genes: their exons, or their span if they have none.
 */
final class GeneFeatures {
  private static final Pattern ATTRIBUTE =
      Pattern.compile("(?:^|;)\\s*(gene_name|gene_id|gene|ID|Parent|Name)[ =]+\"?([^\";]*)");
  private static final Set<String> CODING = Set.of("exon", "cds");
  private static final int DEEPEST = 8;

  private record Feature(Row row, String name, String parent, String contig, int first, int last) {}

  private final Map<String, Feature> byId = new HashMap<>();
  private final List<Feature> exons = new ArrayList<>();
  private final List<Feature> genes = new ArrayList<>();

  void add(Row row) {
    int first = row.whole(3, "the start", 1, Integer.MAX_VALUE);
    int last = row.whole(4, "the end", first, Integer.MAX_VALUE);
    Map<String, String> attributes = new HashMap<>();
    ATTRIBUTE
        .matcher(row.cell(8))
        .results()
        .forEach(found -> attributes.putIfAbsent(found.group(1), found.group(2).strip()));
    String type = row.cell(2).toLowerCase(Locale.ROOT);
    boolean gene = type.endsWith("gene");
    String parent = attributes.getOrDefault("Parent", "").split(",", 2)[0];
    // In GFF3 the parent knows the gene's name better than an exon's own attributes do.
    List<String> keys =
        gene
            ? List.of("gene_name", "gene", "Name", "gene_id", "ID")
            : parent.isEmpty()
                ? List.of("gene_name", "gene", "gene_id")
                : List.of("gene_name", "gene");
    String name =
        keys.stream().filter(attributes::containsKey).map(attributes::get).findFirst().orElse("");
    Feature feature =
        new Feature(
            new Row(row.path(), row.line(), '\t', List.of()),
            decode(name),
            parent,
            Contigs.canonical(row.cell(0)),
            first,
            last);
    if (CODING.contains(type)) {
      exons.add(feature);
      return;
    }
    if (gene) {
      genes.add(feature);
    }
    if (attributes.containsKey("ID")) {
      byId.put(attributes.get("ID"), feature);
    }
  }

  List<Stretch> stretches() {
    List<Stretch> stretches = new ArrayList<>();
    exons.forEach(exon -> stretches.add(stretch(exon)));
    Set<String> covered = stretches.stream().map(Stretch::region).collect(Collectors.toSet());
    genes.stream()
        .map(this::stretch)
        .filter(gene -> !covered.contains(gene.region()))
        .forEach(stretches::add);
    return stretches;
  }

  private Stretch stretch(Feature feature) {
    Feature named = feature;
    for (int i = 0;
        i < DEEPEST && named.name().isEmpty() && byId.containsKey(named.parent());
        i++) {
      named = byId.get(named.parent());
    }
    String name =
        named.name().isEmpty()
            ? named.parent().isEmpty() ? feature.parent() : named.parent()
            : named.name();
    if (name.isEmpty()) {
      throw feature
          .row()
          .error("the feature belongs to no gene; give it gene_name, gene_id or Parent");
    }
    return new Stretch(name, feature.contig(), feature.first(), feature.last(), "");
  }

  /** GFF3 escapes reserved characters as in a URL. */
  private static String decode(String name) {
    return name.matches("([^%]|%\\p{XDigit}{2})*+")
        ? URLDecoder.decode(name.replace("+", "%2B"), UTF_8)
        : name;
  }
}
