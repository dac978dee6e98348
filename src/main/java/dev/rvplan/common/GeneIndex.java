package dev.rvplan.common;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds genes by Ensembl id where both sides have one that agrees, and else by symbol in any case.
 */
public final class GeneIndex<T> {
  private final Map<String, T> known = new HashMap<>();

  /** The first gene of a symbol keeps it. */
  public void add(String name, String id, T gene) {
    known.putIfAbsent(name.toLowerCase(Locale.ROOT), gene);
    known.put(id.toLowerCase(Locale.ROOT), gene);
    known.remove("");
  }

  public @Nullable T find(String name, String id) {
    T byId = known.get(id.toLowerCase(Locale.ROOT));
    return byId != null ? byId : known.get(name.toLowerCase(Locale.ROOT));
  }
}
