package dev.rvplan.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Warning;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;

/**
 * Reads text that a person typed or a spreadsheet saved, whatever its encoding and line ends. An
 * xlsx workbook reads as its first worksheet.
 */
public final class TextFile {
  /** The largest sample sheet or spectrum file. */
  public static final int MOST_BYTES = 64 << 20;

  private static final int LONGEST_LINE = 16 << 20;
  private static final int SNIFFED = 1 << 16;

  private static final Charset LEGACY = Charset.forName("windows-1252");

  private TextFile() {}

  /** Takes one line and its number, counted from 1. */
  public interface LineHandler {
    void accept(String line, int number);
  }

  /** The whole file, with line feeds between its lines. */
  public static String read(String path, int mostBytes) {
    try {
      // Measured first, so that a file which is too large is refused without being held.
      int size = 0;
      try (InputStream in = open(path)) {
        byte[] scratch = new byte[SNIFFED];
        for (int got = 0; got >= 0; got = in.read(scratch)) {
          size += got;
          if (size > mostBytes) {
            throw BadInputException.at(
                path,
                "it is larger than the limit of "
                    + (mostBytes >> 20)
                    + " MiB for this kind of file; check that it is the file you meant");
          }
        }
      }
      return decoded(path, size)
          .replace("\uFEFF", "")
          .replace("\r\n", "\n")
          .replace('\r', '\n')
          .replace("\u001A", "");
    } catch (IOException e) {
      throw Storage.unreadable(path, e);
    }
  }

  /** A byte-order mark is left behind, since it alone would double the heap that the text takes. */
  private static String decoded(String path, int size) throws IOException {
    try (InputStream in = open(path)) {
      byte[] bytes = new byte[size];
      int length = in.readNBytes(bytes, 0, size);
      Charset charset = charset(path, bytes, length);
      int mark =
          charset.equals(UTF_8) && new String(bytes, 0, Math.min(3, length), UTF_8).equals("\uFEFF")
              ? 3
              : 0;
      return new String(bytes, mark, length - mark, charset);
    }
  }

  /** A warning if the encoding of a file that has been {@link #read} was a guess. */
  public static Optional<Warning> encodingDoubt(String path) {
    try (InputStream in = open(path)) {
      byte[] bytes = in.readNBytes(MOST_BYTES);
      return charset(path, bytes, bytes.length).equals(LEGACY)
          ? Optional.of(
              new Warning(
                  "encoding-assumed",
                  Storage.nameOf(path)
                      + " is not valid Unicode, and was read as Windows-1252. If its names come out"
                      + " wrong, save it as UTF-8."))
          : Optional.empty();
    } catch (IOException e) {
      throw Storage.unreadable(path, e);
    }
  }

  /** Streams a file of any size, such as a gene annotation. */
  public static void forEachLine(String path, LineHandler handler) {
    try (PushbackInputStream in = new PushbackInputStream(open(path), SNIFFED)) {
      byte[] start = in.readNBytes(SNIFFED);
      in.unread(start);
      int whole = start.length;
      while (start.length == SNIFFED && whole > SNIFFED - 4 && start[whole - 1] < 0) {
        whole--;
      }
      Reader reader = new InputStreamReader(in, charset(path, start, whole));
      char[] chunk = new char[SNIFFED];
      StringBuilder line = new StringBuilder();
      int number = 1;
      char last = 0;
      for (int got = reader.read(chunk); got >= 0; got = reader.read(chunk)) {
        for (int i = 0; i < got; last = chunk[i++]) {
          if (chunk[i] == '\r' || (chunk[i] == '\n' && last != '\r')) {
            handler.accept(line.toString(), number++);
            line.setLength(0);
          } else if (chunk[i] != '\n' && chunk[i] != '\uFEFF' && chunk[i] != '\u001A') {
            line.append(chunk[i]);
          }
        }
        if (line.length() > LONGEST_LINE) {
          throw BadInputException.at(
              path + ", line " + number,
              "the line is longer than the limit of 16 MiB; check that this is the file you meant");
        }
      }
      handler.accept(line.toString(), number);
    } catch (IOException e) {
      throw Storage.unreadable(path, e);
    }
  }

  private static InputStream open(String path) throws IOException {
    if (Workbook.isOne(path)) {
      return new ByteArrayInputStream(Workbook.read(path).get(0).text().getBytes(UTF_8));
    }
    InputStream in = Storage.stream(Storage.require(path).path());
    in.mark(2);
    boolean gzip = in.read() == 0x1f && in.read() == 0x8b;
    in.reset();
    return gzip ? gunzip(in) : in;
  }

  /** Unlike the JDK's reader, this one fails on rubbish after a member instead of stopping. */
  public static InputStream gunzip(InputStream in) throws IOException {
    return GzipCompressorInputStream.builder()
        .setInputStream(in)
        .setDecompressConcatenated(true)
        .get();
  }

  private static Charset charset(String path, byte[] bytes, int length) {
    String start = new String(bytes, 0, Math.min(length, 4096), ISO_8859_1);
    if (start.startsWith("PK\3\4") || start.startsWith("\320\317\21\340")) {
      throw BadInputException.at(
          path, "this is an old, encrypted or compressed spreadsheet; save it as xlsx or CSV");
    }
    if (start.startsWith("\377\376\0\0")) {
      return Charset.forName("UTF-32LE");
    }
    if (start.startsWith("\0\0\376\377")) {
      return Charset.forName("UTF-32BE");
    }
    int[] zeros = new int[2];
    for (int i = 0; i < start.length(); i++) {
      zeros[i % 2] += start.charAt(i) == 0 ? 1 : 0;
    }
    if (start.startsWith("\377\376")
        || (zeros[1] > start.length() / 4 && zeros[0] < zeros[1] / 8)) {
      return StandardCharsets.UTF_16LE;
    }
    if (start.startsWith("\376\377")
        || (zeros[0] > start.length() / 4 && zeros[1] < zeros[0] / 8)) {
      return StandardCharsets.UTF_16BE;
    }
    if (zeros[0] + zeros[1] > 0) {
      throw BadInputException.at(
          path,
          "this is neither text nor a format that rvplan reads; check that it is the file you"
              + " meant");
    }
    CharsetDecoder decoder = UTF_8.newDecoder();
    ByteBuffer rest = ByteBuffer.wrap(bytes, 0, length);
    CharBuffer scratch = CharBuffer.allocate(SNIFFED);
    CoderResult result = CoderResult.OVERFLOW;
    while (result.isOverflow()) {
      result = decoder.decode(rest, scratch.clear(), true);
    }
    return result.isError() ? LEGACY : UTF_8;
  }
}
