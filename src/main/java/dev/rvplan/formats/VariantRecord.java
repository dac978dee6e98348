package dev.rvplan.formats;

import dev.rvplan.common.BadInputException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One record of a variant file. The object is reused, so it is valid only while it is handed over.
 */
public abstract class VariantRecord {
  protected String contig = "";
  protected long position;
  protected List<String> alternates = List.of();

  private byte[] contigBytes = new byte[0];

  /** Sets the contig from a line, making no string if it is the last record's. */
  protected void readContig(byte[] line, int from, int to) {
    if (!Arrays.equals(line, from, to, contigBytes, 0, contigBytes.length)) {
      contigBytes = Arrays.copyOfRange(line, from, to);
      contig = Bytes.text(line, from, to);
    }
  }

  public String contig() {
    return contig;
  }

  /** Counted from 1; −1 if the file gives no positions. */
  public long position() {
    return position;
  }

  /** The record's IDs, joined by semicolons. */
  public abstract String ids();

  public abstract String reference();

  public List<String> alternates() {
    return alternates;
  }

  public abstract boolean passesFilter();

  /** An INFO value as VCF would write it: empty for a flag, null if the record lacks it. */
  public @Nullable String info(String key) {
    return info(key, 0);
  }

  /**
   * The value of a key after so many earlier listings of it; ANNOVAR lists its keys for each ALT.
   */
  public abstract @Nullable String info(String key, int earlier);

  /** The genotypes, or null if the record has none. */
  public abstract @Nullable Calls calls();

  /** An error that names this record. */
  public abstract BadInputException error(String problem);
}
