package dev.rvplan.formats;

import dev.rvplan.common.BadInputException;
import dev.rvplan.io.Storage;
import dev.rvplan.regions.Regions;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The {@code .acount} table of {@code plink2 --freq counts}, read as a VCF's AC and AN would be.
 */
final class AlleleCountFile implements VariantFile {
  private final String path;
  private final Compression compression;
  private final List<String> columns;

  AlleleCountFile(String path, Compression compression, String headerLine) {
    this.path = path;
    this.compression = compression;
    columns = List.of(headerLine.substring(1).split("\t", -1));
    if (!columns.contains("ALT_CTS")) {
      throw BadInputException.at(
          path + ", line 1",
          "there is no ALT_CTS column; write counts, not frequencies, with plink2 --freq counts");
    }
  }

  @Override
  public String path() {
    return path;
  }

  @Override
  public List<String> samples() {
    return List.of();
  }

  @Override
  public Map<String, InfoField> infoKeys() {
    return Map.of("AC", new InfoField("AC", "A", ""), "AN", new InfoField("AN", "1", ""));
  }

  @Override
  public List<String> contigs() throws IOException {
    return columns.get(0).equals("CHROM") ? FirstColumn.of(path, compression).values() : List.of();
  }

  @Override
  public List<Slice> slices(@Nullable Regions regions) {
    if (regions != null && !regions.contigs().isEmpty() && !columns.contains("POS")) {
      throw BadInputException.at(
          path,
          "it has no POS column to match regions against; write it with plink2 --freq counts"
              + " cols=+pos");
    }
    return List.of(new Slice(0, Storage.require(path).size(), 0, compression.seeks()));
  }

  @Override
  public void scan(Slice slice, CallFloor floor, Consumer<VariantRecord> records)
      throws IOException {
    try (LineReader lines = new LineReader(path, compression, slice, VcfFile.LINE_ALLOWANCE)) {
      while (lines.advance()) {
        String line = Bytes.text(lines.buffer(), lines.start(), lines.end()).replace("\uFEFF", "");
        if (!line.isBlank() && !line.startsWith("#")) {
          records.accept(new Row(line.split("\t", -1), lines));
        }
      }
    } catch (DamagedData e) {
      throw e.at("");
    }
  }

  private final class Row extends VariantRecord {
    private final String[] cells;
    private final LineReader lines;

    Row(String[] cells, LineReader lines) {
      this.cells = cells;
      this.lines = lines;
      String place = cells.length == columns.size() ? cell(cells, "POS", "-1") : "";
      if (lines.unterminated() || !place.matches("-?\\d{1,18}")) {
        throw error(
            "the line is cut short or does not match the header's "
                + columns.size()
                + " columns; write the file again");
      }
      contig = cell(cells, "CHROM", "0");
      position = Long.parseLong(place);
      alternates =
          List.of(
              cell(cells, "ALT", cell(cells, "ALT_CTS", "").replaceAll("[^,]+", "N"))
                  .split(",", -1));
    }

    @Override
    public String ids() {
      return cell(cells, "ID", ".");
    }

    @Override
    public String reference() {
      return cell(cells, "REF", "N");
    }

    @Override
    public boolean passesFilter() {
      return true;
    }

    @Override
    public @Nullable String info(String key, int earlier) {
      return earlier > 0
          ? null
          : Map.of("AC", cell(cells, "ALT_CTS", ""), "AN", cell(cells, "OBS_CT", "")).get(key);
    }

    @Override
    public @Nullable Calls calls() {
      return null;
    }

    @Override
    public BadInputException error(String problem) {
      return BadInputException.at(path + lines.place(), problem);
    }
  }

  private String cell(String[] cells, String column, String otherwise) {
    int index = columns.indexOf(column);
    return index < 0 ? otherwise : cells[index];
  }
}
