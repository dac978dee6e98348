package dev.rvplan.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rvplan.common.BadInputException;
import dev.rvplan.io.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Tells a file's format by its bytes, never by its name. */
public final class Formats {
  private static final int SNIFFED = 4096;
  private static final String PLINK = "l\33\1";
  private static final Map<String, String> OTHERS =
      Map.of(
          "(\265/\375", "compressed with zstd; decompress it, or compress it with bgzip",
          "BZh", "compressed with bzip2; decompress it, or compress it with bgzip",
          "\3757zXZ", "compressed with xz; decompress it, or compress it with bgzip",
          "\37\213", "compressed twice; decompress it once",
          "BAM\1", "aligned reads; call variants first, and give the VCF",
          "CRAM", "aligned reads; call variants first, and give the VCF",
          "TBI\1", "an index; give the file that it belongs to",
          "CSI\1", "an index; give the file that it belongs to",
          "l\33", "PLINK 2 or sample-major data; convert it with plink2 --make-bed",
          "BCF", "a version of BCF other than 2.1 or 2.2; convert it with bcftools view");

  private Formats() {}

  /** The file as a source of variant records; empty if it may be a spectrum instead. */
  public static Optional<VariantFile> open(String path) {
    try {
      Compression compression = Compression.of(path);
      String start;
      try (InputStream in = compression.stream(path)) {
        start = new String(in.readNBytes(SNIFFED), ISO_8859_1);
      }
      return open(path, compression, start.startsWith("\357\273\277") ? start.substring(3) : start);
    } catch (DamagedData e) {
      throw e.at(lastWholeRecord(path));
    } catch (IOException e) {
      throw Storage.unreadable(path, e);
    }
  }

  private static Optional<VariantFile> open(String path, Compression compression, String start)
      throws IOException {
    if (start.isEmpty()) {
      throw BadInputException.at(path, "the file is empty; check the step that wrote it");
    }
    if (start.startsWith("BCF\2\2") || start.startsWith("BCF\2\1")) {
      return Optional.of(new BcfFile(path, compression));
    }
    if (start.startsWith(PLINK) && compression == Compression.NONE) {
      return Optional.of(new PlinkFile(path));
    }
    String firstLine = start.lines().findFirst().orElse("");
    if (firstLine.startsWith("#") && firstLine.contains("\tOBS_CT")) {
      return Optional.of(new AlleleCountFile(path, compression, firstLine));
    }
    if (start.startsWith("##fileformat=VCF")
        || (start.startsWith("#") && start.contains("#CHROM\tPOS"))) {
      return Optional.of(new VcfFile(path, compression));
    }
    if (start.replace("\0", "").contains("##fileformat=VCF")) {
      throw BadInputException.at(
          path,
          "a VCF must be UTF-8 text that starts with ##fileformat; save it as UTF-8, with nothing"
              + " above that line");
    }
    OTHERS.forEach(
        (magic, problem) -> {
          if (start.startsWith(magic)) {
            throw BadInputException.at(path, "this is " + problem);
          }
        });
    return Optional.empty();
  }

  /** The other files that belong to one: a PLINK bed file's bim and fam. */
  public static List<String> companions(String path) {
    try (InputStream in = Storage.stream(path)) {
      return new String(in.readNBytes(3), ISO_8859_1).equals(PLINK)
          ? List.of(PlinkFile.companion(path, "bim"), PlinkFile.companion(path, "fam"))
          : List.of();
    } catch (IOException e) {
      throw Storage.unreadable(path, e);
    }
  }

  /** How far a compressed VCF that is cut short gets, if that is quick to find. */
  private static String lastWholeRecord(String path) {
    String place = "";
    if (Storage.require(path).size() > 32 << 20) {
      return place;
    }
    try (LineReader lines =
        new LineReader(path, Compression.GZIP, new Slice(0, 1, 0, false), VcfFile.LINE_ALLOWANCE)) {
      for (long number = 1; lines.advance() && !lines.unterminated(); number++) {
        place = ", after line " + number;
        if (number == 1 && lines.buffer()[lines.start()] != '#') {
          return "";
        }
      }
      return place;
    } catch (IOException | DamagedData | BadInputException e) {
      return place;
    }
  }
}
