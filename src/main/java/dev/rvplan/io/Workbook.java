package dev.rvplan.io;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.channels.SeekableByteChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;

/** Reads the worksheets of an xlsx file as tab-separated text, in which line n is row n. */
public final class Workbook {
  private static final long MOST_UNPACKED_BYTES = 256L << 20;
  private static final int MOST_ROWS = 1 << 20;

  /** A number with more digits than this is no count, position or name. */
  private static final int MOST_DIGITS = 40;

  /** A worksheet's name and its cells. */
  public record Worksheet(String name, String text) {}

  private Workbook() {}

  /** Whether the file is a zip archive, as every xlsx file is. */
  public static boolean isOne(String path) {
    try (InputStream in = Storage.stream(Storage.require(path).path())) {
      return Arrays.equals(in.readNBytes(4), new byte[] {'P', 'K', 3, 4});
    } catch (IOException e) {
      throw Storage.unreadable(path, e);
    }
  }

  /** The worksheets that are neither hidden nor empty; at least one. */
  public static List<Worksheet> read(String path) {
    List<Worksheet> worksheets = new ArrayList<>();
    try {
      measure(path);
      try (InputStream in = Storage.stream(path);
          ReadableWorkbook book = new ReadableWorkbook(in)) {
        long room = TextFile.MOST_BYTES;
        for (Sheet sheet : book.getSheets().toList()) {
          String text =
              sheet.getVisibility() == SheetVisibility.VISIBLE ? text(path, sheet, room) : "";
          room -= text.length();
          if (!text.isBlank()) {
            worksheets.add(new Worksheet(sheet.getName(), text));
          }
        }
      }
    } catch (BadInputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw BadInputException.at(
          path,
          "this is a zip archive, but no whole xlsx workbook; save it as xlsx, CSV or"
              + " tab-separated text");
    }
    if (worksheets.isEmpty()) {
      throw BadInputException.at(path, "the workbook has no visible cells; fill in a worksheet");
    }
    return worksheets;
  }

  /** The archive's own figures may be false, so its parts are unpacked and counted. */
  private static void measure(String path) throws IOException {
    long size = Storage.require(path).size();
    byte[] scratch = new byte[1 << 16];
    try (SeekableByteChannel channel = Storage.open(path);
        ZipFile zip = ZipFile.builder().setSeekableByteChannel(channel).get()) {
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        try (InputStream in = zip.getInputStream(entry)) {
          for (int got = 0; got >= 0; got = in.read(scratch)) {
            size += got;
            if (size > MOST_UNPACKED_BYTES) {
              throw tooLarge(path);
            }
          }
        }
      }
    }
  }

  private static String text(String path, Sheet sheet, long room) throws IOException {
    StringBuilder text = new StringBuilder();
    int[] line = {1};
    try (var rows = sheet.openStream()) {
      rows.forEachOrdered(
          row -> {
            for (; line[0] < Math.min(row.getRowNum(), MOST_ROWS); line[0]++) {
              text.append('\n');
            }
            for (int column = 0; column < row.getCellCount(); column++) {
              text.append(column == 0 ? "" : "\t")
                  .append(row.getOptionalCell(column).map(Workbook::text).orElse(""));
              if (text.length() > room) {
                throw tooLarge(path);
              }
            }
          });
    }
    return text.append('\n').toString();
  }

  /** A formula gives its stored value, and a number all its digits. */
  private static String text(Cell cell) {
    String text =
        cell.getValue() instanceof BigDecimal number && Math.abs(number.scale()) <= MOST_DIGITS
            ? number.stripTrailingZeros().toPlainString()
            : Words.printable(cell.getText());
    return text.strip().startsWith("\"") ? '"' + text.replace("\"", "\"\"") + '"' : text;
  }

  private static BadInputException tooLarge(String path) {
    return BadInputException.at(
        path,
        "the workbook passes the limit of 256 MiB unpacked, or 64 MiB of text; save the columns"
            + " that are needed as CSV");
  }
}
