package dev.rvplan.formats;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import dev.rvplan.io.Storage;
import dev.rvplan.io.TextFile;
import dev.rvplan.regions.Regions;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A PLINK 1 fileset. The bim's first allele, A1, is counted: it is ALT in files that plink2 wrote.
 */
final class PlinkFile implements VariantFile {
  private static final int MAGIC = 3;
  private static final Pattern SPACES = Pattern.compile("[ \\t]+");

  private final String path;
  private final String bim;
  private final List<SampleId> pedigree = new ArrayList<>();
  private final List<String> samples;
  private final List<String> statuses = new ArrayList<>();
  private @Nullable FirstColumn bimContigs;

  PlinkFile(String path) {
    this.path = path;
    bim = companion(path, "bim");
    String fam = companion(path, "fam");
    TextFile.forEachLine(
        fam,
        (line, number) -> {
          String[] fields = SPACES.split(line.strip(), -1);
          if (fields.length >= 6) {
            pedigree.add(new SampleId(fields[0], fields[1]));
            statuses.add(fields[5]);
            VariantFile.checkSamples(fam, pedigree.size());
          } else if (!line.isBlank()) {
            throw BadInputException.at(
                fam + ", line " + number,
                "the line has "
                    + fields.length
                    + " of a fam file's 6 columns; write the fileset again");
          }
        });
    samples = SampleId.names(pedigree);
  }

  static String companion(String path, String extension) {
    String other = path.replaceFirst("\\.[^./]*$", "") + "." + extension;
    return Storage.find(other)
        .orElseThrow(
            () ->
                BadInputException.at(
                    path, "a PLINK bed file needs its " + extension + " file; put it at " + other))
        .path();
  }

  @Override
  public String path() {
    return path;
  }

  @Override
  public List<String> samples() {
    return samples;
  }

  @Override
  public List<String> statuses() {
    return statuses;
  }

  @Override
  public List<SampleId> pedigree() {
    return pedigree;
  }

  private synchronized FirstColumn bimContigs() throws IOException {
    if (bimContigs == null) {
      bimContigs = FirstColumn.of(bim, Compression.NONE);
    }
    return bimContigs;
  }

  @Override
  public List<String> contigs() throws IOException {
    return bimContigs().values();
  }

  @Override
  public List<Slice> slices(@Nullable Regions regions) throws IOException {
    long variants = bimContigs().lines();
    long size = Storage.require(path).size();
    if (samples.isEmpty() || size != MAGIC + variants * rowBytes()) {
      throw BadInputException.at(
          path,
          "it has "
              + Words.count((double) size)
              + " bytes, but the "
              + variants
              + " variants of the bim file and the "
              + samples.size()
              + " samples of the fam file need "
              + Words.count((double) (MAGIC + variants * rowBytes()))
              + "; one of the three is cut short, or belongs to another fileset");
    }
    return List.of(new Slice(0, size, 0, true));
  }

  private int rowBytes() {
    return (samples.size() + 3) / 4;
  }

  private LineReader bimLines() throws IOException {
    return new LineReader(
        bim, Compression.NONE, new Slice(0, Long.MAX_VALUE, 0, false), VcfFile.LINE_ALLOWANCE);
  }

  private static boolean nextVariant(LineReader lines) throws IOException {
    while (lines.advance()) {
      if (lines.end() > lines.start()) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void scan(Slice slice, CallFloor floor, Consumer<VariantRecord> records)
      throws IOException {
    long first = Math.max(0, Math.floorDiv(slice.from() - MAGIC + rowBytes() - 1, rowBytes()));
    byte[] row = new byte[rowBytes() + 8];
    Calls calls = new Calls(samples.size());
    try (LineReader lines = bimLines();
        InputStream in =
            new BufferedInputStream(
                Channels.newInputStream(Storage.open(path).position(MAGIC + first * rowBytes())),
                Chunks.SIZE)) {
      for (long variant = 0; nextVariant(lines); variant++) {
        if (variant < first) {
          continue;
        }
        if (MAGIC + variant * rowBytes() >= slice.to()) {
          return;
        }
        if (in.readNBytes(row, 0, rowBytes()) < rowBytes()) {
          throw new DamagedData(path, "the file is cut short").at(", variant " + (variant + 1));
        }
        ReadProgress.advance(rowBytes());
        decode(row, calls);
        records.accept(record(lines, calls));
      }
    }
  }

  /** Two bits a person: 00 is two copies of A1, 10 is one, 11 is none and 01 is missing. */
  private void decode(byte[] row, Calls calls) {
    calls.clear();
    for (int at = 0; at < rowBytes(); at += 8) {
      for (long rest = ~Bytes.int64(row, at); rest != 0; ) {
        int shift = Long.numberOfTrailingZeros(rest) & ~1;
        int column = 4 * at + shift / 2;
        if (column >= samples.size()) {
          return;
        }
        int inverted = (int) (rest >>> shift) & 3;
        calls.add(column, inverted == 2 ? Calls.MISSING : 1);
        if (inverted != 1) {
          calls.add(column, inverted == 2 ? Calls.MISSING : 1);
        }
        rest &= ~(3L << shift);
      }
    }
  }

  private VariantRecord record(LineReader lines, Calls calls) {
    String[] fields =
        SPACES.split(
            Bytes.text(lines.buffer(), lines.start(), lines.end()).replace("\uFEFF", "").strip(),
            -1);
    if (fields.length != 6 || !fields[3].matches("-?\\d{1,18}")) {
      throw BadInputException.at(
          bim + lines.place(),
          "expected contig, name, genetic position, base position and two alleles; write the"
              + " fileset again");
    }
    // PLINK writes 0 for a position or an allele that it does not know.
    long position = Long.parseLong(fields[3]);
    return new PlainRecord(
        () -> bim + lines.place(),
        fields[0],
        position > 0 ? position : -1,
        fields[1],
        fields[5],
        List.of(fields[4].equals("0") ? "." : fields[4]),
        Map.of(),
        calls);
  }
}
