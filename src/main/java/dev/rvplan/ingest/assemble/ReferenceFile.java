package dev.rvplan.ingest.assemble;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Warning;
import dev.rvplan.formats.Formats;
import dev.rvplan.io.Storage;
import dev.rvplan.io.TextFile;
import dev.rvplan.io.TextTable;
import dev.rvplan.pilot.GeneReference;
import java.io.Serializable;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * A study's reference: gnomAD's constraint table (Karczewski et al. 2020), in the layout of v2 or
 * v4, or a plain table of genes and frequencies.
 *
 * @param path empty if the study has none
 * @param people how many a constraint table is from; 0 to take those of its release
 * @param listsGenes whether its genes are the study's regions
 */
public record ReferenceFile(String path, int people, boolean listsGenes) implements Serializable {
  public static final ReferenceFile NONE = new ReferenceFile("", 0, false);

  /** Whether a path is that of a table with a column of genes, and not of a pilot. */
  public static boolean isAt(String path) {
    if (Storage.find(path).isEmpty()
        || Formats.isPlinkTable(path)
        || Formats.open(path).isPresent()) {
      return false;
    }
    AtomicBoolean headed = new AtomicBoolean();
    try {
      TextTable.stream(path, ReferenceReader::isHeader, row -> headed.set(true));
    } catch (BadInputException e) {
      // The reader of whichever kind it turns out to be will say what is wrong with it.
      return headed.get();
    }
    return headed.get();
  }

  public boolean given() {
    return !path.isEmpty();
  }

  /** A warning if its encoding is a guess. */
  List<Warning> warnings() {
    return given() ? TextFile.encodingDoubt(path).stream().toList() : List.of();
  }

  public @Nullable GeneReference read() {
    return given() ? new ReferenceReader(this).read() : null;
  }
}
