package dev.rvplan.transforms;

import dev.rvplan.ingest.PilotFiles;
import dev.rvplan.ingest.PilotSource;
import java.io.Serializable;
import java.lang.ref.SoftReference;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.UUID;
import java.util.function.Supplier;

/**
 * Something large that each process of one pipeline makes for itself, at most once, so that it does
 * not travel with the elements.
 */
final class PerProcess<T> implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int KEPT = 16;
  private static final Map<UUID, SoftReference<Object>> MADE = new LinkedHashMap<>();

  /** Makes it, on any worker. */
  interface Maker<T> extends Supplier<T>, Serializable {}

  private final Class<T> type;
  private final Maker<T> maker;

  /**
   * A later pipeline on the same long-lived worker may find other contents under the same names.
   */
  private final UUID pipeline = UUID.randomUUID();

  PerProcess(Class<T> type, Maker<T> maker) {
    this.type = type;
    this.maker = maker;
  }

  /** A pilot's sheet, regions and headers. */
  static PerProcess<PilotFiles> open(PilotSource source) {
    return new PerProcess<>(PilotFiles.class, () -> new PilotFiles(source));
  }

  /** Says that this process has made it already. */
  void keep(T made) {
    synchronized (MADE) {
      MADE.put(pipeline, new SoftReference<>(made));
      if (MADE.size() > KEPT) {
        MADE.remove(MADE.keySet().iterator().next());
      }
    }
  }

  T get() {
    synchronized (MADE) {
      SoftReference<Object> reference = MADE.get(pipeline);
      T known = reference == null ? null : type.cast(reference.get());
      if (known == null) {
        known = maker.get();
        keep(known);
      }
      return known;
    }
  }
}
