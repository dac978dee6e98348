package dev.rvplan.ingest.genes;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.GeneIndex;
import dev.rvplan.common.Words;
import dev.rvplan.formats.Formats;
import dev.rvplan.io.Row;
import dev.rvplan.io.Storage;
import dev.rvplan.io.TextTable;
import dev.rvplan.pilot.GeneReference;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A study's tables of genes. Its reference is gnomAD's constraint table (Karczewski et al. 2020),
 * in the layout of v2 or v4, or a plain table of genes and frequencies. Without one, and without a
 * pilot, the genes are those of the earlier results or of the mutation rates.
 *
 * @param path empty if the study has no reference
 * @param people how many a constraint table is from; 0 to take those of its release
 * @param listsGenes whether the tables' genes are the study's regions
 * @param withX whether the study counts the genes on X
 */
public record ReferenceFile(
    String path, int people, boolean listsGenes, boolean withX, ReferenceExtras extras)
    implements Serializable {
  public static final ReferenceFile NONE = none(false);

  /** A reference of frequencies on the autosomes. */
  public ReferenceFile(String path, int people, boolean listsGenes) {
    this(path, people, listsGenes, false, ReferenceExtras.NONE);
  }

  ReferenceFile withPeople(int number) {
    return new ReferenceFile(path, number, listsGenes, withX, extras);
  }

  public static ReferenceFile none(boolean withX) {
    return new ReferenceFile("", 0, false, withX, ReferenceExtras.NONE);
  }

  /** The header of a table with a column of genes; empty for a pilot or anything else. */
  static Optional<Row> headerAt(String path, Predicate<List<String>> isHeader) {
    if (Storage.find(path).isEmpty()
        || Formats.isPlinkTable(path)
        || Formats.open(path).isPresent()) {
      return Optional.empty();
    }
    List<Row> first = new ArrayList<>();
    try {
      TextTable.stream(
          path,
          isHeader,
          row -> {
            first.add(row);
            throw row.error("only the header is wanted");
          });
    } catch (BadInputException e) {
      // The reader of whichever kind it turns out to be will say what is wrong with it.
      return first.stream().findFirst();
    }
    return Optional.empty();
  }

  /** Whether a path is that of a table with a column of genes, and not of a pilot. */
  public static boolean isAt(String path) {
    return headerAt(path, GeneTable::isHeader).isPresent();
  }

  /** Whether such a table has mutation rates, and no frequencies. */
  public static boolean hasOnlyRates(String path) {
    return headerAt(path, GeneTable::isHeader)
        .map(GeneTable::new)
        .filter(
            table ->
                table.place(GeneTable.FREQUENCIES) < 0
                    && table.place(List.of("obslof", "lofobs")) < 0
                    && table.place(List.of("mulof", "mumis", "mutationrate")) >= 0)
        .isPresent();
  }

  /** The reference and the further tables. */
  public List<String> paths() {
    return Stream.concat(Stream.of(path), extras.tables().stream())
        .filter(each -> !each.isEmpty())
        .toList();
  }

  public boolean given() {
    return !paths().isEmpty() || (extras.instead() != null && extras.instead().given());
  }

  /** All the tables as one. */
  public @Nullable GeneReference read() {

    Evidence instead = extras.instead();
    GeneReference all =
        !path.isEmpty()
            ? new ReferenceReader(this, path, true).read()
            : instead == null ? null : EvidenceGenes.of(instead, this).orElse(null);
    for (String each : extras.tables()) {
      GeneReference other = new ReferenceReader(this, each, false).read();
      all =
          all != null
              ? joined(all, other, each.equals(extras.rates()))
              : instead != null ? asFrequencies(other) : other;
    }
    if (all == null && instead != null && instead.given()) {
      throw BadInputException.at(
          instead.waves().get(0).paths().get(0),
          "de novo mutations are judged against each gene's mutation rate; give"
              + " reference.mutation_rates, or gnomAD's constraint table as reference.genes");
    }
    return all;
  }

  /**
   * One source of rates is never mixed with another, and a table of scores gives them only where
   * none has.
   */
  private static GeneReference joined(GeneReference all, GeneReference other, boolean forRates) {
    GeneIndex<GeneReference.Entry> index = new GeneIndex<>();
    other.genes().forEach(gene -> index.add(gene.name(), gene.id(), gene));
    if (all.genes().stream().allMatch(gene -> index.find(gene.name(), gene.id()) == null)) {
      throw BadInputException.at(
          other.file(),
          "none of its genes, such as "
              + Words.quote(other.genes().get(0).name())
              + ", is in "
              + all.file()
              + "; use gene symbols or Ensembl ids in both");
    }
    boolean newRates =
        !other.mutationRates().isEmpty() && (forRates || all.mutationRates().isEmpty());
    List<GeneReference.Entry> genes = new ArrayList<>();
    for (GeneReference.Entry gene : all.genes()) {
      GeneReference.Entry more = index.find(gene.name(), gene.id());
      Map<String, Double> values = new TreeMap<>(gene.values());
      values.keySet().removeIf(key -> newRates && key.startsWith(GeneReference.RATE));
      (more == null ? Map.<String, Double>of() : more.values())
          .entrySet().stream()
              .filter(value -> newRates || !value.getKey().startsWith(GeneReference.RATE))
              .forEach(value -> values.put(value.getKey(), value.getValue()));
      genes.add(
          new GeneReference.Entry(
              gene.name(),
              gene.id(),
              all.located() || more == null ? gene.chromosome() : more.chromosome(),
              gene.figures(),
              values));
    }
    return new GeneReference(
        all.file(),
        all.people(),
        all.listsGenes(),
        all.located() || other.located(),
        all.columns(),
        genes,
        newRates ? other.mutationRates() : all.mutationRates(),
        all.withX(),
        Stream.concat(all.warnings().stream(), other.warnings().stream()).toList());
  }

  /** Trios need no frequencies, so each gene is given that of one generation's new mutations. */
  private static GeneReference asFrequencies(GeneReference rates) {
    List<String> keys =
        rates.genes().stream()
            .flatMap(gene -> gene.values().keySet().stream())
            .filter(key -> key.startsWith(GeneReference.RATE))
            .distinct()
            .sorted()
            .toList();
    if (keys.isEmpty()) {
      throw BadInputException.at(
          rates.file(),
          "it has no column mu_lof, mu_mis, mu_syn or mutation_rate; add one, or give"
              + " reference.genes");
    }
    return new GeneReference(
        rates.file(),
        0,
        rates.listsGenes(),
        rates.located(),
        keys.stream().map(key -> key.substring(GeneReference.RATE.length())).toList(),
        rates.genes().stream()
            .map(
                gene ->
                    new GeneReference.Entry(
                        gene.name(),
                        gene.id(),
                        gene.chromosome(),
                        keys.stream()
                            .map(
                                key ->
                                    GeneReference.Figures.ofFrequency(
                                        gene.values().getOrDefault(key, -1.0)))
                            .toList(),
                        gene.values()))
            .toList(),
        rates.mutationRates(),
        rates.withX(),
        rates.warnings());
  }
}
