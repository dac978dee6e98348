package dev.rvplan.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rvplan.common.BadInputException;
import dev.rvplan.io.Storage;
import dev.rvplan.regions.Contigs;
import dev.rvplan.regions.Regions;
import dev.rvplan.regions.Stretch;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * A tabix or CSI index: for each contig, the runs of a BGZF file that hold each bin of positions.
 */
final class BinIndex {
  /** Runs nearer than this are read as one, so that no two can share a block or a line. */
  private static final long NEAR = 4L * Chunks.SIZE;

  private static final int MOST_BYTES = 256 << 20;

  private final List<String> contigs = new ArrayList<>();
  private final List<Map<Integer, long[]>> bins = new ArrayList<>();
  private int minShift = 14;
  private int levels = 5;

  private BinIndex() {}

  /**
   * The index of a file, unless it has none or the file is newer than it.
   *
   * @param declaredContigs the contigs by number, for an index that does not name them
   */
  static Optional<BinIndex> beside(String path, Map<Integer, String> declaredContigs)
      throws IOException {
    Storage.Entry data = Storage.require(path);
    Optional<Storage.Entry> found =
        Storage.find(path + ".csi").or(() -> Storage.find(path + ".tbi"));
    if (found.isEmpty() || found.get().modified() < data.modified()) {
      return Optional.empty();
    }
    try (InputStream in = Compression.of(found.get().path()).stream(found.get().path())) {
      BinIndex index = new BinIndex();
      index.parse(
          ByteBuffer.wrap(in.readNBytes(MOST_BYTES)).order(ByteOrder.LITTLE_ENDIAN),
          declaredContigs,
          data.size());
      return Optional.of(index);
    } catch (DamagedData | BufferUnderflowException | IllegalArgumentException e) {
      throw BadInputException.at(
          found.get().path(),
          "the index is damaged or belongs to another file; make it again with bcftools index, or"
              + " remove it");
    }
  }

  private void parse(ByteBuffer in, Map<Integer, String> declaredContigs, long dataSize) {
    int magic = in.getInt();
    boolean csi = magic == 0x01495343;
    check(csi || magic == 0x01494254);
    if (csi) {
      minShift = in.getInt();
      levels = in.getInt();
      check(minShift > 0 && levels >= 0 && levels <= 10 && minShift < 32);
      int extra = count(in, 1);
      int end = in.position() + extra;
      if (extra >= 28) {
        readNames(in);
      }
      in.position(end);
    }
    int references = count(in, 4);
    if (!csi) {
      readNames(in);
    }
    for (int reference = 0; reference < references; reference++) {
      if (reference == contigs.size()) {
        contigs.add(declaredContigs.getOrDefault(reference, ""));
      }
      bins.add(readBins(in, csi, dataSize));
    }
  }

  private void readNames(ByteBuffer in) {
    in.position(in.position() + 24);
    byte[] names = new byte[count(in, 1)];
    in.get(names);
    new String(names, UTF_8).replace('\0', '\n').lines().forEach(contigs::add);
  }

  private Map<Integer, long[]> readBins(ByteBuffer in, boolean csi, long dataSize) {
    Map<Integer, long[]> runs = new HashMap<>();
    for (int left = count(in, 8); left > 0; left--) {
      int bin = in.getInt();
      in.position(in.position() + (csi ? 8 : 0));
      long[] offsets = new long[2 * count(in, 16)];
      Arrays.setAll(offsets, i -> in.getLong());
      // One bin past the last holds statistics, not offsets.
      if (bin < firstBin(levels + 1)) {
        check(Arrays.stream(offsets).allMatch(offset -> offset >>> 16 <= dataSize));
        runs.put(bin, offsets);
      }
    }
    if (!csi) {
      int windows = count(in, 8);
      in.position(in.position() + 8 * windows);
    }
    return runs;
  }

  private static int count(ByteBuffer in, int bytesEach) {
    int count = in.getInt();
    check(count >= 0 && count <= in.remaining() / bytesEach);
    return count;
  }

  private static void check(boolean holds) {
    if (!holds) {
      throw new IllegalArgumentException();
    }
  }

  private static long firstBin(int level) {
    return ((1L << 3 * level) - 1) / 7;
  }

  List<String> contigs() {
    return IntStream.range(0, bins.size())
        .filter(i -> !bins.get(i).isEmpty())
        .mapToObj(contigs::get)
        .toList();
  }

  /** Slices that do not overlap, and hold every record that touches a region. */
  List<Slice> slices(Regions regions) {
    NavigableMap<Long, Long> runs = new TreeMap<>();
    for (int reference = 0; reference < bins.size(); reference++) {
      Map<Integer, long[]> unused = new HashMap<>(bins.get(reference));
      for (Stretch stretch : regions.on(Contigs.canonical(contigs.get(reference)))) {
        addRuns(stretch, unused, runs);
      }
    }
    List<Slice> slices = new ArrayList<>();
    runs.forEach(
        (start, end) -> {
          int last = slices.size() - 1;
          long to = (end >>> 16) + 1;
          if (last >= 0 && start >>> 16 < slices.get(last).to() + NEAR) {
            Slice open = slices.get(last);
            slices.set(
                last, new Slice(open.from(), Math.max(open.to(), to), open.firstRecord(), true));
          } else {
            slices.add(new Slice(start >>> 16, to, (int) (start & 0xFFFF), true));
          }
        });
    return slices;
  }

  private void addRuns(Stretch stretch, Map<Integer, long[]> unused, Map<Long, Long> runs) {
    for (int level = 0; level <= levels; level++) {
      int shift = minShift + 3 * (levels - level);
      long last =
          Math.min(firstBin(level) + ((stretch.last() - 1) >> shift), firstBin(level + 1) - 1);
      for (long bin = firstBin(level) + (Math.max(0, stretch.first() - 1) >> shift);
          bin <= last;
          bin++) {
        long[] offsets = unused.remove((int) bin);
        for (int i = 0; offsets != null && i < offsets.length; i += 2) {
          runs.merge(offsets[i], offsets[i + 1], Math::max);
        }
      }
    }
  }
}
