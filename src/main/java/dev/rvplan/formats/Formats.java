package dev.rvplan.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rvplan.common.BadInputException;
import dev.rvplan.io.FileInput;
import dev.rvplan.io.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Tells a file's format by its bytes, never by its name. */
public final class Formats {
  private static final int SNIFFED = 4096;
  private static final Pattern PLINK = Pattern.compile("(?s)l\33[\1-\4\20\21 !].*");
  private static final String TABLE = "\\.(fam|psam|(bim|pvar)(\\.zst)?)$";
  private static final Map<String, String> OTHERS =
      Map.of(
          "BZh", "compressed with bzip2; decompress it, or compress it with bgzip",
          "\3757zXZ", "compressed with xz; decompress it, or compress it with bgzip",
          "\37\213", "compressed twice; decompress it once",
          "BAM\1", "aligned reads; call variants first, and give the VCF",
          "CRAM", "aligned reads; call variants first, and give the VCF",
          "TBI\1", "an index; give the file that it belongs to",
          "CSI\1", "an index; give the file that it belongs to",
          "l\33",
              "sample-major PLINK data, a pgen's index or a later kind of pgen; give the pgen, or"
                  + " convert it with plink2 --make-pgen",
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
    if (PLINK.matcher(start).matches() && compression == Compression.NONE) {
      return Optional.of(new PlinkFile(path));
    }
    if (isBgen(start)) {
      throw BadInputException.at(
          path,
          "this is a BGEN file, which holds probabilities and no calls; convert it with plink2"
              + " --bgen FILE ref-first --sample FILE.sample --make-pgen, or with ref-last if that"
              + " is its order of alleles");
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

  /** Its magic number may be four zeros, so then the lengths before it must make sense too. */
  private static boolean isBgen(String start) {
    byte[] bytes = start.getBytes(ISO_8859_1);
    return start.startsWith("bgen", 16) && start.indexOf('\0') >= 0
        || (start.startsWith("\0\0\0\0", 16)
            && Bytes.int32(bytes, 4) >= 20
            && Bytes.int32(bytes, 4) < SNIFFED
            && Bytes.int32(bytes, 0) >= Bytes.int32(bytes, 4));
  }

  /** Whether a file is named as PLINK's tables of samples and of variants are. */
  public static boolean isPlinkTable(String path) {
    return path.matches(".*" + TABLE);
  }

  /**
   * The genotypes of the filesets that a prefix, or one of their tables, names. Of both kinds, the
   * table's own goes first.
   */
  public static List<String> plinkGenotypes(String pattern) {
    String prefix = pattern.replaceFirst(TABLE, "");
    List<String> endings =
        pattern.matches(".*\\.(fam|bim|bim\\.zst)")
            ? List.of(".bed", ".pgen")
            : List.of(".pgen", ".bed");
    return endings.stream()
        .map(ending -> Storage.match(prefix + ending).stream().map(Storage.Entry::path).toList())
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElseThrow(
            () -> Storage.missing(isPlinkTable(pattern) ? prefix + endings.get(0) : pattern));
  }

  /** The other files that belong to one: a PLINK fileset's tables. */
  public static List<String> companions(String path) {
    try (FileInput in = new FileInput(path, 0)) {
      String start = new String(in.readNBytes(3), ISO_8859_1);
      return PLINK.matcher(start).matches()
          ? PlinkFile.tables(path, start.charAt(2) == PgenIndex.BED)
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
