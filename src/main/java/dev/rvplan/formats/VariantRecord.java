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

  String reference();

  List<String> alternates();

  boolean passesFilter();

  /** An INFO value as VCF would write it: empty for a flag, null if the record lacks it. */
  @Nullable String info(String key);

  /** The genotypes, or null if the record has none. */
  @Nullable Calls calls();

  /** An error that names this record. */
  BadInputException error(String problem);
}
