package dev.rvplan.regions;

import dev.rvplan.common.Words;
import dev.rvplan.io.Row;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** The files in which association tools list the variants of each gene. */
final class GroupLayouts {
  private static final Pattern SPACES = Pattern.compile("\\s+");
  private static final Pattern BETWEEN_VARIANTS = Pattern.compile("[\\s,\"]+");

  private GroupLayouts() {}

  /** These tools take tabs and spaces alike. */
  private static List<String> words(Row row, int from, Pattern separator) {
    return row.cells().stream()
        .skip(from)
        .flatMap(separator::splitAsStream)
        .filter(word -> !word.isEmpty())
        .toList();
  }

  /** regenie's {@code --set-list}: a name, a contig, a position, and variants joined by commas. */
  static final class SetList implements Layout {
    @Override
    public boolean fits(Row row) {
      List<String> variants = words(row, 3, BETWEEN_VARIANTS);
      if (variants.isEmpty() || !row.isNumber(2)) {
        return false;
      }
      // A BED line has the same shape, but its second cell is a start and its first a contig.
      String contig = Contigs.canonical(row.cell(1));
      return VariantName.locate("", variants.get(0))
          .map(
              first ->
                  first.contig().equals(contig)
                      && !first.contig().equals(Contigs.canonical(row.cell(0))))
          .orElseGet(
              () ->
                  row.cells().size() == 4
                      && Contigs.isChromosome(contig)
                      && !Contigs.isChromosome(row.cell(0))
                      && (!row.isNumber(1)
                          || variants.size() > 1
                          || VariantName.isEvident(variants.get(0))));
    }

    @Override
    public void add(Row row, Listing listing) {
      List<String> variants = words(row, 3, BETWEEN_VARIANTS);
      if (variants.isEmpty() || !row.isNumber(2)) {
        throw row.error(
            "a line of a set list needs a name, a contig, a position and its variants; complete"
                + " it");
      }
      String contig = Listing.contig(row, 1);
      listing.matchByIds();
      variants.forEach(variant -> listing.addVariant(row, row.cell(0), variant, contig));
    }
  }

  /**
   * regenie's {@code --anno-file}: a variant, its gene, perhaps a domain, its category, and perhaps
   * weights.
   */
  static final class Annotations implements Layout {
    private int width;
    private int category;

    @Override
    public boolean fits(Row row) {
      List<String> words = words(row, 0, SPACES);
      return words.size() >= 3
          && words.stream().skip(4).allMatch(Annotations::isNumber)
          && !VariantName.isEvident(words.get(1))
          && (VariantName.isEvident(words.get(0))
              || (words.get(0).chars().anyMatch(Character::isDigit)
                  && !Contigs.isChromosome(words.get(0))
                  && !row.isNumber(1)
                  && !row.isNumber(2)));
    }

    private static boolean isNumber(String word) {
      return word.equals("NA") || new Row("", 0, ' ', List.of(word)).isNumber(0);
    }

    @Override
    public void add(Row row, Listing listing) {
      List<String> words = words(row, 0, SPACES);
      if (width == 0) {
        width = words.size();
        // Numbers after the category are weights. The mask shows if the categories are numbers too.
        boolean numbered = listing.mask().stream().anyMatch(Annotations::isNumber);
        category =
            width > 3 && (numbered ? !isNumber(words.get(2)) : !isNumber(words.get(3))) ? 3 : 2;
        listing.matchByIds();
      }
      if (words.size() != width || width < 3) {
        throw row.error(
            "every line of an annotation file needs a variant, a gene and a category, with a domain"
                + " before the category and a weight after it on all lines or on none; correct it");
      }
      if (listing.isInMask(words.get(1), words.get(category))) {
        listing.addVariant(row, words.get(1), words.get(0), "");
      }
    }
  }

  /** SAIGE-GENE+: for each gene a {@code var} row, an {@code anno} row and perhaps weights. */
  static final class Saige implements Layout {
    private final Map<String, Row> awaitingCategories = new LinkedHashMap<>();

    private static String kind(List<String> words) {
      return words.size() < 2 ? "" : words.get(1).toLowerCase(Locale.ROOT);
    }

    @Override
    public boolean fits(Row row) {
      return Set.of("var", "anno", "weight").contains(kind(words(row, 0, SPACES)));
    }

    @Override
    public void add(Row row, Listing listing) {
      List<String> words = words(row, 0, SPACES);
      switch (kind(words)) {
        case "var" -> {
          Row earlier = awaitingCategories.put(words.get(0), row);
          if (earlier != null) {
            addWithoutCategories(earlier, listing);
          }
        }
        case "anno" -> addCategories(row, words, listing);
        case "weight" -> {
          // Weights do not change which variants belong.
        }
        default ->
            throw row.error(
                "the second word of a SAIGE group file's line must be var, anno or weight; correct"
                    + " it");
      }
    }

    private void addCategories(Row row, List<String> categories, Listing listing) {
      String gene = categories.get(0);
      Row listed = awaitingCategories.remove(gene);
      List<String> variants = listed == null ? List.of() : words(listed, 0, SPACES);
      if (listed == null || variants.size() != categories.size()) {
        throw row.error(
            Words.quote(gene)
                + " has "
                + (categories.size() - 2)
                + " annotations for "
                + Math.max(0, variants.size() - 2)
                + " variants; put its var line first, and give each variant one annotation");
      }
      for (int i = 2; i < variants.size(); i++) {
        if (listing.isInMask(gene, categories.get(i))) {
          listing.addVariant(listed, gene, variants.get(i), "");
        }
      }
    }

    private static void addWithoutCategories(Row row, Listing listing) {
      List<String> words = words(row, 0, SPACES);
      if (listing.isMasked()) {
        throw row.error(
            Words.quote(words.get(0)) + " has no anno line for the mask to choose by; add one");
      }
      words.stream().skip(2).forEach(name -> listing.addVariant(row, words.get(0), name, ""));
    }

    @Override
    public void finish(Listing listing) {
      awaitingCategories.values().forEach(row -> addWithoutCategories(row, listing));
    }
  }

  /**
   * A name and then its members: the markers of EPACTS, RAREMETAL and early SAIGE, or the ranges of
   * an rvtests {@code --setFile}.
   */
  static final class Members implements Layout {
    @Override
    public boolean fits(Row row) {
      List<String> words = words(row, 0, BETWEEN_VARIANTS);
      return words.size() > 1 && VariantName.isEvident(words.get(1));
    }

    @Override
    public void add(Row row, Listing listing) {
      List<String> words = words(row, 0, BETWEEN_VARIANTS);
      if (words.size() < 2) {
        throw row.error("the group has no members; list them after its name, or remove the line");
      }
      words.stream().skip(1).forEach(name -> listing.addVariant(row, words.get(0), name, ""));
    }
  }

  /** One variant or range on each line, as {@code plink2 --extract} takes; each is a region. */
  static final class Singles implements Layout {
    @Override
    public boolean fits(Row row) {
      return row.cells().size() == 1 && VariantName.isEvident(row.cell(0));
    }

    @Override
    public void add(Row row, Listing listing) {
      if (row.cells().size() > 1) {
        throw row.error("the lines above hold one variant each; give this one a line for each too");
      }
      listing.addVariant(row, row.cell(0), row.cell(0), "");
    }
  }
}
