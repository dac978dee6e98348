package dev.rvplan.transforms;

import dev.rvplan.ingest.PilotFiles;
import dev.rvplan.ingest.PilotSource;
import java.io.Serializable;
import java.lang.ref.SoftReference;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.UUID;

/**
 * A pilot's source, opened at most once in each process of one pipeline. Workers read the sheet,
 * regions and headers for themselves, so nothing large travels with the elements.
 */
final class OpenPilot implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int KEPT = 16;
  private static final Map<UUID, SoftReference<PilotFiles>> OPEN = new LinkedHashMap<>();

  private final PilotSource source;

  /**
   * A later pipeline on the same long-lived worker may find other contents under the same names.
   */
  private final UUID pipeline = UUID.randomUUID();

  OpenPilot(PilotSource source) {
    this.source = source;
  }

  PilotFiles get() {
    synchronized (OPEN) {
      SoftReference<PilotFiles> known = OPEN.get(pipeline);
      PilotFiles files = known == null ? null : known.get();
      if (files == null) {
        files = new PilotFiles(source);
        OPEN.put(pipeline, new SoftReference<>(files));
      }
      if (OPEN.size() > KEPT) {
        OPEN.remove(OPEN.keySet().iterator().next());
      }
      return files;
    }
  }
}
