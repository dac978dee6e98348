package dev.rvplan.formats;

import dev.rvplan.common.BadInputException;
import dev.rvplan.io.FileInput;
import dev.rvplan.io.Storage;
import dev.rvplan.regions.Regions;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A PLINK fileset: a pgen or a bed, with a pvar or a bim, and a psam or a fam. A bim's first
 * allele, A1, is counted: it is ALT in files that plink2 wrote.
 */
final class PlinkFile implements VariantFile {
  private static final int LEAST_PIECES = 4;

  private final String path;
  private final PgenIndex index;
  private final VariantTable variants;
  private final SampleTable people;

  PlinkFile(String path) throws IOException {
    this.path = path;
    try (FileInput in = new FileInput(path, 0)) {
      byte[] header = in.readNBytes(PgenIndex.HEADER);
      List<String> tables = tables(path, header[2] == PgenIndex.BED);
      variants = new VariantTable(tables.get(0));
      people = new SampleTable(tables.get(1));
      index = new PgenIndex(path, in, header, people.names().size(), tables.get(1));
    }
  }

  /**
   * The tables of variants and of samples; where a folder has both kinds, those that go with the
   * genotypes' own.
   */
  static List<String> tables(String path, boolean bed) {
    return List.of(
        companion(
            path,
            bed
                ? List.of("bim", "bim.zst", "pvar", "pvar.zst")
                : List.of("pvar", "pvar.zst", "bim", "bim.zst")),
        companion(path, bed ? List.of("fam", "psam") : List.of("psam", "fam")));
  }

  private static String companion(String path, List<String> extensions) {
    String stem = path.replaceFirst("\\.[^./]*$", "") + ".";
    return extensions.stream()
        .flatMap(extension -> Storage.find(stem + extension).stream())
        .findFirst()
        .orElseThrow(
            () ->
                BadInputException.at(
                    path,
                    "a PLINK "
                        + (extensions.get(0).startsWith("p") ? "pgen" : "bed")
                        + " file needs its "
                        + extensions.get(0)
                        + " file; put it at "
                        + stem
                        + extensions.get(0)))
        .path();
  }

  @Override
  public String path() {
    return path;
  }

  @Override
  public List<String> samples() {
    return people.names();
  }

  @Override
  public List<String> statuses() {
    return people.statuses();
  }

  @Override
  public String statusDoubt(boolean found) {
    return people.statusDoubt(found);
  }

  @Override
  public List<String> sexes() {
    return people.sexes();
  }

  @Override
  public List<SampleId> pedigree() {
    return people.pedigree();
  }

  @Override
  public Map<String, InfoField> infoKeys() {
    return variants.header().infoKeys();
  }

  @Override
  public List<String> notes() {
    return variants.header().notes();
  }

  @Override
  public List<String> contigs() throws IOException {
    Collection<String> declared = variants.header().contigs().values();
    return declared.isEmpty() ? variants.survey().values() : List.copyOf(declared);
  }

  /**
   * Each piece must unpack a compressed table from its start, so there are as few as keep that to a
   * tenth of the reading.
   */
  @Override
  public List<Slice> slices(@Nullable Regions regions) throws IOException {
    index.check(variants.survey().lines(), variants.path());
    long size = index.size();
    long leastPiece =
        variants.seeks()
            ? 1
            : Math.min(size / LEAST_PIECES + 1, 5 * Storage.require(variants.path()).size());
    return List.of(new Slice(0, size, 0, leastPiece));
  }

  @Override
  public void scan(Slice slice, CallFloor floor, Consumer<VariantRecord> records)
      throws IOException {
    long variant = -1;
    try (PgenReader reader = new PgenReader(path, index, slice)) {

      if (!reader.advance()) {
        return;
      }
      Calls calls = new Calls(samples().size());
      try (VariantTable.Cursor site = variants.from(reader.variant(), calls)) {
        do {
          variant = reader.variant();
          site.advance();
          reader.read(site.alternates().size(), calls);
          records.accept(site);
        } while (reader.advance());
      }
    } catch (DamagedData e) {
      throw e.at(variant < 0 ? "" : ", variant " + (variant + 1));
    }
  }
}
