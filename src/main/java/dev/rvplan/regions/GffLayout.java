package dev.rvplan.regions;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rvplan.io.Row;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * GTF and GFF3. A gene is known by its id, and is its exons, or its span if it has none. An exon
 * belongs to the genes of all its parents.
 */
final class GffLayout implements Layout {
  private static final Pattern ATTRIBUTE =
      Pattern.compile("(?:^|;)\\s*(gene_name|gene_id|gene|ID|Parent|Name)[ =]+\"?([^\";]*)");
  private static final Set<String> EXONS = Set.of("exon", "cds", "pseudogenic_exon");
  private static final int DEEPEST = 8;

  /** A line, with what its own attributes say of its gene. */
  private record Feature(
      Row row,
      boolean isGene,
      Gene gene,
      String id,
      List<String> parents,
      String contig,
      int first,
      int last) {}

  private final Map<String, Feature> byId = new HashMap<>();
  private final Map<String, String> nameByGeneId = new HashMap<>();
  private final List<Feature> exons = new ArrayList<>();
  private final List<Feature> genes = new ArrayList<>();

  @Override
  public boolean fits(Row row) {
    return row.cells().size() >= 9 && !row.isNumber(2) && row.isNumber(3) && row.isNumber(4);
  }

  @Override
  public void add(Row row, Listing listing) {
    int first = row.whole(3, "the start", 1, Integer.MAX_VALUE);
    int last = row.whole(4, "the end", first, Integer.MAX_VALUE);
    Map<String, String> attributes = new HashMap<>();
    ATTRIBUTE
        .matcher(row.cell(8))
        .results()
        .forEach(found -> attributes.putIfAbsent(found.group(1), found.group(2).strip()));
    String type = row.cell(2).toLowerCase(Locale.ROOT);
    boolean isGene = type.endsWith("gene");
    Gene gene =
        isGene
            ? new Gene(
                firstOf(attributes, "gene_name", "gene", "Name"),
                firstOf(attributes, "gene_id", "ID"))
            : new Gene(firstOf(attributes, "gene_name", "gene"), firstOf(attributes, "gene_id"));
    if (!gene.id().isEmpty() && !gene.name().isEmpty()) {
      nameByGeneId.putIfAbsent(gene.id(), gene.name());
    }
    Feature feature =
        new Feature(
            new Row(row.path(), row.line(), '\t', List.of()),
            isGene,
            gene,
            attributes.getOrDefault("ID", ""),
            Arrays.stream(attributes.getOrDefault("Parent", "").split(",", -1))
                .filter(parent -> !parent.isEmpty())
                .toList(),
            Listing.contig(row, 0),
            first,
            last);
    if (EXONS.contains(type)) {
      exons.add(feature);
      return;
    }
    if (isGene) {
      genes.add(feature);
    }
    if (!feature.id().isEmpty()) {
      byId.put(feature.id(), feature);
    }
  }

  @Override
  public void finish(Listing listing) {
    Set<String> withExons = new HashSet<>();
    for (Feature exon : exons) {
      for (String gene : genesOf(exon)) {
        withExons.add(gene);
        enter(exon, gene, listing);
      }
    }
    for (Feature feature : genes) {
      genesOf(feature).stream()
          .filter(gene -> !withExons.contains(gene))
          .forEach(gene -> enter(feature, gene, listing));
    }
  }

  private static void enter(Feature feature, String gene, Listing listing) {
    listing.add(
        feature.row(), new Stretch(gene, feature.contig(), feature.first(), feature.last(), ""));
  }

  /** The {@link Gene#key keys} of a feature's genes. */
  private List<String> genesOf(Feature feature) {
    Set<Feature> level = Set.of(feature);
    Set<Gene> found = new LinkedHashSet<>();
    for (int depth = 0; depth < DEEPEST && !level.isEmpty(); depth++) {
      Set<Feature> above = new LinkedHashSet<>();
      for (Feature each : level) {
        Gene stated = each.gene().equals(Gene.NONE) ? feature.gene() : each.gene();
        if (each.isGene() || each.parents().isEmpty()) {
          found.add(stated.equals(Gene.NONE) && depth > 0 ? new Gene("", each.id()) : stated);
          continue;
        }
        for (String parent : each.parents()) {
          if (byId.containsKey(parent)) {
            above.add(byId.get(parent));
          } else {
            found.add(stated.equals(Gene.NONE) ? new Gene("", parent) : stated);
          }
        }
      }
      level = above;
    }
    if (found.isEmpty() || found.contains(Gene.NONE)) {
      throw feature
          .row()
          .error("the feature belongs to no gene; give it gene_id, gene_name or a gene as Parent");
    }
    return found.stream()
        .map(gene -> new Gene(nameByGeneId.getOrDefault(gene.id(), gene.name()), gene.id()).key())
        .toList();
  }

  private static String firstOf(Map<String, String> attributes, String... keys) {
    return Arrays.stream(keys)
        .map(key -> attributes.getOrDefault(key, ""))
        .filter(value -> !value.isEmpty())
        .findFirst()
        .map(GffLayout::decode)
        .orElse("");
  }

  /** GFF3 escapes reserved characters as in a URL. */
  private static String decode(String name) {
    return name.indexOf('%') >= 0 && name.matches("([^%]|%\\p{XDigit}{2})*+")
        ? URLDecoder.decode(name.replace("+", "%2B"), UTF_8).replace('\t', ' ')
        : name;
  }
}
