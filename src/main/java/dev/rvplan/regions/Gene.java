package dev.rvplan.regions;

import java.util.Collection;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A gene or other region as a file names it. Either part may be empty. */
public record Gene(String name, String id) {
  public static final Gene NONE = new Gene("", "");

  /**
   * An Ensembl id, alone or as in UK Biobank's {@code PCSK9(ENSG00000169174)}, less its version.
   */
  private static final Pattern ENSEMBL_ID = Pattern.compile("ENS[A-Z]*G\\d+");

  /** The Ensembl id in either part, without its version; or else the id as it is. */
  public String plainId() {
    Matcher ensembl = ENSEMBL_ID.matcher(key());
    return ensembl.find() ? ensembl.group() : id;
  }

  /** Both parts in one string; just the name where there is no id. */
  public String key() {
    return id.isEmpty() ? name : name + "\t" + id;
  }

  public static Gene ofKey(String key) {
    int tab = key.indexOf('\t');
    return tab < 0 ? new Gene(key, "") : new Gene(key.substring(0, tab), key.substring(tab + 1));
  }

  /** What each {@link #key} is shown as: its name, or its id where genes share the name. */
  public static UnaryOperator<String> labels(Collection<String> keys) {
    Map<String, Long> idsByName =
        keys.stream()
            .map(Gene::ofKey)
            .filter(gene -> !gene.id.isEmpty())
            .distinct()
            .collect(Collectors.groupingBy(Gene::name, Collectors.counting()));
    return key -> {
      Gene gene = ofKey(key);
      return gene.id.isEmpty()
              || (!gene.name.isEmpty() && idsByName.getOrDefault(gene.name, 0L) == 1)
          ? gene.name
          : gene.id;
    };
  }
}
