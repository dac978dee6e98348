package dev.rvplan.formats;

import dev.rvplan.io.Storage;
import dev.rvplan.regions.Regions;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What VCF and BCF files share: a header, a compression, and perhaps an index beside them. */
abstract class HtsFile implements VariantFile {
  final String path;
  final Compression compression;
  final VcfHeader header;

  /** Whether records are lines, which name their contig. */
  private final boolean text;

  HtsFile(String path, Compression compression, VcfHeader header, boolean text) {
    this.path = path;
    this.compression = compression;
    this.header = header;
    this.text = text;
  }

  @Override
  public String path() {
    return path;
  }

  @Override
  public List<String> samples() {
    return header.samples();
  }

  @Override
  public Map<String, InfoField> infoKeys() {
    return header.infoKeys();
  }

  @Override
  public List<String> notes() {
    return header.notes();
  }

  @Override
  public List<String> contigs() {
    return List.copyOf(header.contigs().values());
  }

  private Optional<BinIndex> index() throws IOException {
    return BinIndex.beside(path, text ? Map.of() : header.contigs());
  }

  @Override
  public List<Slice> slices(@Nullable Regions regions) throws IOException {
    Optional<BinIndex> index =
        regions != null && regions.isIndexable() && compression == Compression.BGZF
            ? index()
            : Optional.empty();
    if (regions != null && index.isPresent()) {
      return index.get().slices(regions);
    }
    return List.of(new Slice(0, Storage.require(path).size(), 0, compression.seeks()));
  }

  @Override
  public List<String> indexedContigs() throws IOException {
    return index().map(BinIndex::contigs).orElse(List.of());
  }
}
