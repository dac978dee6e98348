package dev.rvplan.ingest;

import dev.rvplan.common.BadInputException;
import dev.rvplan.io.Packed;
import dev.rvplan.io.Storage;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.zip.CRC32;

/**
 * A stage's counts, variant by variant: one file for each genomic block and one for the stage as a
 * whole. Each file is a format version, its contents and a checksum.
 */
public final class StageStore {
  /** The number of the part that holds the people and the counts of records. */
  public static final int OVERVIEW = Site.BLOCKS;

  /** Part of every folder's name too, so a later format reads the genotypes again. */
  public static final int FORMAT_VERSION = 3;

  /** What is known of a stage beyond its variants. */
  record Overview(Roster roster, Tally tally) {}

  /** One block: the tally of the stage by itself, and a cursor at the first variant. */
  record Block(Tally tally, Packed sites) {}

  private StageStore() {}

  public static String path(String folder, int part) {
    return Storage.resolve(
        folder,
        part == OVERVIEW ? "overview.bin" : String.format(Locale.ROOT, "block-%02d.bin", part));
  }

  /** Stores one part, given the batches or, for the overview, the tallies that the scans made. */
  public static void write(PilotFiles pilot, String folder, int part, Iterable<byte[]> pieces)
      throws IOException {
    Packed contents = part == OVERVIEW ? overview(pilot, pieces) : block(pilot, pieces);
    Packed file = new Packed();
    byte[] bytes = contents.toBytes();
    file.put(FORMAT_VERSION);
    file.put(checksum(bytes));
    file.put(bytes);
    Storage.write(path(folder, part), out -> out.write(file.toBytes()));
  }

  private static Packed block(PilotFiles pilot, Iterable<byte[]> batches) {
    Tally tally = new Tally();
    SiteCounter counter = new SiteCounter(pilot.roster(), pilot.source());
    Packed sites = new Packed();
    Repeats.separate(
        batches,
        site -> {
          counter.add(site, 1, tally);
          site.writeTo(sites);
        },
        repeat -> tally.count(FilterOutcome.DUPLICATE, 1));
    Packed out = new Packed();
    out.put(tally.toBytes());
    out.put(sites.toBytes());
    return out;
  }

  private static Packed overview(PilotFiles pilot, Iterable<byte[]> tallies) {
    Tally tally = new Tally();
    for (byte[] bytes : tallies) {
      tally.addAll(bytes.length == 0 ? new Tally() : Tally.fromBytes(bytes));
    }
    ScanChecks.run(pilot, tally);
    Packed out = new Packed();
    Roster roster = pilot.roster();
    putAll(roster.cohorts(), out);
    putAll(roster.people(), out);
    out.put(roster.cohortOf().stream().mapToInt(Integer::intValue).toArray());
    putAll(roster.ancestries(), out);
    out.put(roster.ancestryOf().stream().mapToInt(Integer::intValue).toArray());
    out.put(tally.toBytes());
    return out;
  }

  static Overview readOverview(String folder) {
    Packed in = read(path(folder, OVERVIEW));
    List<String> cohorts = nextAll(in);
    Roster roster =
        new Roster(
            cohorts,
            cohorts,
            nextAll(in),
            Arrays.stream(in.nextInts()).boxed().toList(),
            nextAll(in),
            Arrays.stream(in.nextInts()).boxed().toList());
    return new Overview(roster, Tally.fromBytes(in.nextBytes()));
  }

  static Block readBlock(String folder, int block) {
    Packed in = read(path(folder, block));
    return new Block(Tally.fromBytes(in.nextBytes()), new Packed(in.nextBytes()));
  }

  private static Packed read(String path) {
    try {
      Packed file = new Packed(Storage.read(path));
      int version = file.nextInt();
      long expected = file.nextLong();
      int length = file.nextInt();
      byte[] bytes = file.rest();
      if (version == FORMAT_VERSION && length == bytes.length && checksum(bytes) == expected) {
        return new Packed(bytes);
      }
    } catch (IOException | IndexOutOfBoundsException e) {
      // Missing, cut short and altered files all have the remedy below.
    }
    throw BadInputException.at(
        path,
        "these stored counts are missing or damaged; delete their folder, and the stage will be"
            + " read again");
  }

  private static long checksum(byte[] bytes) {
    CRC32 checksum = new CRC32();
    checksum.update(bytes);
    return checksum.getValue();
  }

  private static void putAll(List<String> texts, Packed out) {
    out.put(texts.size());
    texts.forEach(out::put);
  }

  private static List<String> nextAll(Packed in) {
    return IntStream.range(0, in.nextInt()).mapToObj(i -> in.nextString()).toList();
  }
}
