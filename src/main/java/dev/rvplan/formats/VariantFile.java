package dev.rvplan.formats;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import dev.rvplan.regions.Regions;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A file of variant records, whose header has been read. */
public interface VariantFile {
  /** The most samples in one file. */
  int MOST_SAMPLES = 5_000_000;

  String path();

  /** The samples in column order; none in a file of allele counts. */
  List<String> samples();

  /** The case or control status that the file itself gives each sample, in PLINK's coding. */
  default List<String> statuses() {
    return List.of();
  }

  /** What is in doubt about the column of those, given whether it holds statuses; or empty. */
  default String statusDoubt(boolean found) {
    return "";
  }

  /** The sex that the file itself gives each sample, in PLINK's coding. */
  default List<String> sexes() {
    return List.of();
  }

  /** Each sample's family and own name, in a PLINK fileset; otherwise none. */
  default List<SampleId> pedigree() {
    return List.of();
  }

  /** The INFO keys that the header declares. */
  default Map<String, InfoField> infoKeys() {
    return Map.of();
  }

  /** The header's other lines, which tell of the genome and of the tools that wrote the file. */
  default List<String> notes() {
    return List.of();
  }

  /** The contigs that can be known without reading genotypes; there may be more. */
  List<String> contigs() throws IOException;

  /** The runs of the file to scan: all of it, or what its index says the regions need. */
  List<Slice> slices(@Nullable Regions regions) throws IOException;

  /** The contigs that the file's index lists, if it has one. */
  default List<String> indexedContigs() throws IOException {
    return List.of();
  }

  /** Hands over the records of a slice. */
  void scan(Slice slice, CallFloor floor, Consumer<VariantRecord> records) throws IOException;

  /** Refuses a file with more samples than the limit. */
  static void checkSamples(String path, long samples) {
    if (samples > MOST_SAMPLES) {
      throw BadInputException.at(
          path,
          "it has more than the limit of "
              + Words.count(MOST_SAMPLES)
              + " samples; split it by sample");
    }
  }
}
