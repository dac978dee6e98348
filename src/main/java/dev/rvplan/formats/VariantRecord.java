package dev.rvplan.formats;

import dev.rvplan.common.BadInputException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One record of a variant file. The object is reused, so it is valid only while it is handed over.
 */
public interface VariantRecord {
  String contig();

  /** Counted from 1; −1 if the file gives no positions. */
  long position();

  /** The record's IDs, joined by semicolons. */
  String ids();

  String reference();

  List<String> alternates();

  boolean passesFilter();

  /** An INFO value as VCF would write it: empty for a flag, null if the record lacks it. */
  default @Nullable String info(String key) {
    return info(key, 0);
  }

  /**
   * The value of a key after so many earlier listings of it; ANNOVAR lists its keys for each ALT.
   */
  @Nullable String info(String key, int earlier);

  /** The genotypes, or null if the record has none. */
  @Nullable Calls calls();

  /** An error that names this record. */
  BadInputException error(String problem);
}
