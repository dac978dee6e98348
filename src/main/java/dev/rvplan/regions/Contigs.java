package dev.rvplan.regions;

import java.util.Locale;
import java.util.Set;

/** Contig names, which files spell in several ways. */
public final class Contigs {
  private static final Set<String> NOT_AUTOSOMES = Set.of("X", "Y", "MT");

  private Contigs() {}

  /** One spelling for {@code chr1} and {@code 1}, and for {@code chrM} and {@code MT}. */
  public static String canonical(String name) {
    String upper = name.toUpperCase(Locale.ROOT);
    String bare = upper.startsWith("CHR") && upper.length() > 3 ? upper.substring(3) : upper;
    return bare.equals("M") ? "MT" : bare;
  }

  public static boolean isSexOrMitochondrial(String canonical) {
    return NOT_AUTOSOMES.contains(canonical);
  }
}
