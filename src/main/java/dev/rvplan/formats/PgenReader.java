package dev.rvplan.formats;

import dev.rvplan.io.FileInput;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** The records of a pgen or bed that begin in one slice. */
final class PgenReader implements Closeable {
  private final String path;
  private final PgenIndex index;
  private final Slice slice;
  private final PgenRecord record;
  private final FileInput entries;
  private int number;
  private PgenIndex.Block block = new PgenIndex.Block(0, new IntArrayList(), LongArrayList.of(0));
  private int place = -1;
  private byte[] bytes = new byte[64];
  private InputStream in = InputStream.nullInputStream();
  private long unreported;
  private boolean started;

  PgenReader(String path, PgenIndex index, Slice slice) throws IOException {
    this.path = path;
    this.index = index;
    this.slice = slice;
    record = new PgenRecord(path, index.samples());
    number = index.blockAt(slice.from());
    entries = index.entries();
  }

  /** Moves to just before the slice's first record. */
  private void start() throws IOException {
    started = true;
    block = index.block(number, entries);
    int found = Arrays.binarySearch(block.offsets().elements(), slice.from());
    int first = Math.min(block.types().size(), found >= 0 ? found : -found - 1);
    // A record may be stored as its differences from the last one that is not.
    int base = first;
    while (base > 0
        && base < block.types().size()
        && PgenRecord.isRelative(block.types().getInt(base))) {
      base--;
    }
    in = new BufferedInputStream(new FileInput(path, block.offsets().getLong(base)), Chunks.SIZE);
    for (place = base; place < first && block.offsets().getLong(first) < slice.to(); place++) {
      int length = fetch();
      if (place == base) {
        record.decode(bytes, length, block.types().getInt(place));
      }
    }
    place = first - 1;
  }

  /** Moves to the next record, which must then be read. */
  boolean advance() throws IOException {
    if (!started && index.blocks() > 0) {
      start();
    }
    if (block.offsets().getLong(++place) >= slice.to()) {
      return false;
    }
    if (place == block.types().size() && number + 1 < index.blocks()) {
      block = index.block(++number, entries);
      place = 0;
    }
    return place < block.types().size();
  }

  /** The current variant's number, from 0. */
  long variant() {
    return block.first() + place;
  }

  private int fetch() throws IOException {
    long length = block.offsets().getLong(place + 1) - block.offsets().getLong(place);
    // No record is longer than one of phased dosages with all its tracks.
    if (length > 1024 + 32L * index.samples()) {
      throw new DamagedData(path, "a record's length is impossible");
    }
    bytes =
        length + Long.BYTES <= bytes.length ? bytes : new byte[(int) length * 5 / 4 + Long.BYTES];
    if (in.readNBytes(bytes, 0, (int) length) < length) {
      throw new DamagedData(path, "the file is cut short");
    }
    unreported += length;
    if (unreported > Chunks.SIZE) {
      ReadProgress.advance(unreported);
      unreported = 0;
    }
    return (int) length;
  }

  /** The hard calls, given the number of ALT alleles that the table of variants lists. */
  void read(int alternates, Calls calls) throws IOException {
    int length = fetch();
    if (index.isBed()) {
      record.decodeBed(bytes);
    } else {
      record.decode(bytes, length, block.types().getInt(place));
    }
    record.toCalls(alternates, calls);
  }

  @Override
  public void close() throws IOException {
    try (entries) {
      in.close();
    }
  }
}
