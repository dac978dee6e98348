package dev.rvplan.ingest.genes;

import static java.util.Objects.requireNonNull;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Tuning;
import dev.rvplan.common.Words;
import dev.rvplan.ingest.annotation.MaskRule;
import dev.rvplan.io.Row;
import dev.rvplan.io.Storage;
import dev.rvplan.io.TextTable;
import dev.rvplan.model.VariantClass;
import dev.rvplan.pilot.GeneReference;
import dev.rvplan.regions.Contigs;
import dev.rvplan.regions.Gene;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Reads one table of a {@link ReferenceFile} line by line, since gnomAD's tables run to a hundred
 * megabytes.
 */
final class ReferenceReader {
  private static final int MOST_GENES = 200_000;

  /** The observed variants of each {@link VariantClass}, as v2 and as v4 name them. */
  private static final List<List<String>> COUNTS =
      List.of(
          List.of("obslof", "lofobs"), List.of("obsmis", "misobs"), List.of("obssyn", "synobs"));

  private static final Map<String, String> PLINK_CODES =
      Map.of("23", "X", "24", "Y", "25", "X", "26", "MT");
  private static final Set<String> TRUE = Set.of("true", "yes", "1", "wahr", "vrai");

  private final ReferenceFile file;
  private final String path;

  /** Whether its frequencies are wanted, and not only its other values. */
  private final boolean main;

  private final List<String> columns = new ArrayList<>();
  private final Map<String, Candidate> genes = new LinkedHashMap<>();

  /** A gene's best row so far, and how strong its claim is to be the gene's one transcript. */
  private record Candidate(GeneReference.Entry entry, int rank) {}

  private @Nullable GeneTable table;
  private @Nullable GeneValues values;
  private boolean plain;
  private boolean located;

  ReferenceReader(ReferenceFile file, String path, boolean main) {
    this.file = file;
    this.path = path;
    this.main = main;
  }

  GeneReference read() {
    TextTable.stream(
        path,
        GeneTable::isHeader,
        row -> {
          if (table == null) {
            begin(row);
          } else {
            add(table.aligned(row));
          }
        });
    if (genes.isEmpty()) {
      throw BadInputException.at(
          path,
          table == null
              ? "it has no header with the column gene; give gnomAD's constraint table, or a table"
                  + " with the columns gene and frequency"
              : "it lists no genes; give a table with a row for each");
    }
    // v4 has each gene under an Ensembl id and under NCBI's number, and only the first is located.
    Set<String> withIds =
        genes.values().stream()
            .filter(gene -> !gene.entry().id().isEmpty())
            .map(gene -> gene.entry().name())
            .collect(Collectors.toSet());
    int release =
        place(List.of("lofobs", "misobs", "synobs")) >= 0
            ? Tuning.GNOMAD_V4_PEOPLE
            : Tuning.GNOMAD_V2_PEOPLE;
    return new GeneReference(
        Storage.nameOf(path),
        plain || !main ? 0 : file.people() > 0 ? file.people() : release,
        file.listsGenes(),
        located,
        columns,
        genes.values().stream()
            .map(Candidate::entry)
            .filter(gene -> plain || !gene.id().isEmpty() || !withIds.contains(gene.name()))
            .toList(),
        requireNonNull(values).source(Storage.nameOf(path)),
        file.withX());
  }

  private int place(List<String> names) {
    return table().place(names);
  }

  private GeneTable table() {
    return requireNonNull(table);
  }

  private void begin(Row row) {
    table = new GeneTable(row);
    plain = COUNTS.stream().allMatch(each -> place(each) < 0);
    values = new GeneValues(table, !plain, file.extras());
    if (main && plain && place(GeneTable.FREQUENCIES) < 0) {
      throw row.error(
          "the table has no column frequency, nor gnomAD's obs_lof or lof.obs; its columns are "
              + Words.list(row.cells())
              + ". Add or rename the column, or give a table of mutation rates as"
              + " reference.mutation_rates. If it holds earlier results, name their columns under"
              + " evidence.columns");
    }
    Iterator<List<String>> names = COUNTS.iterator();
    for (VariantClass kind : VariantClass.values()) {
      if (place(names.next()) >= 0 && main) {
        columns.add(kind.label());
      }
    }
  }

  private String text(Row row, List<String> names) {
    return GeneTable.text(row, place(names));
  }

  private double share(Row row, List<String> names) {
    int place = place(names);
    return text(row, names).isEmpty() ? -1 : row.share(place, table().header.cell(place));
  }

  private void add(Row row) {
    Gene gene = GeneTable.gene(text(row, GeneTable.NAMES), text(row, GeneTable.IDS));
    String id = gene.id();
    if (gene.name().isEmpty() && id.isEmpty()) {
      if (plain && main) {
        throw row.error("the row names no gene; name it, or remove the row");
      }
      return;
    }
    String contig = text(row, List.of("chromosome", "chrom", "chr"));
    located |= !contig.isEmpty();
    GeneReference.Chromosome chromosome =
        chromosome(
            Contigs.canonical(contig), gene.name(), file.withX() || file.extras().mutationRates());
    boolean onX = chromosome == GeneReference.Chromosome.X;
    String key = id.isEmpty() ? TextTable.label(gene.name()) : id;
    Candidate known = genes.get(key);
    int rank = flag(row, "maneselect") ? 2 : flag(row, "canonical") ? 1 : 0;
    if (plain || known == null || rank > known.rank()) {
      Map<String, Double> own =
          new TreeMap<>(plain && known != null ? known.entry().values() : Map.of());
      requireNonNull(values)
          .read(row, plain ? Words.key(text(row, List.of("mask"))) : "", onX, own);
      genes.put(
          key,
          new Candidate(
              new GeneReference.Entry(
                  gene.name(),
                  id,
                  chromosome,
                  !main ? List.of() : plain ? given(row, known) : observed(row, onX),
                  own),
              rank));
    }
    if (genes.size() > MOST_GENES) {
      throw row.error(
          "the table passes the limit of "
              + Words.count(MOST_GENES)
              + " genes; check that it is the file you meant");
    }
  }

  /**
   * Where a gene lies.
   *
   * @param human whether 23 to 26 are PLINK's codes for X, Y, XY and MT, as regenie's are
   */
  static GeneReference.Chromosome chromosome(String name, String symbol, boolean human) {
    String contig = human ? PLINK_CODES.getOrDefault(name, name) : name;
    return !Contigs.isSexOrMitochondrial(contig)
        ? GeneReference.Chromosome.AUTOSOME
        : !contig.equals("X")
            ? GeneReference.Chromosome.OTHER
            : Contigs.isPseudoautosomalGene(symbol)
                ? GeneReference.Chromosome.PSEUDOAUTOSOMAL
                : GeneReference.Chromosome.X;
  }

  private boolean flag(Row row, String name) {
    return TRUE.contains(text(row, List.of(name)).toLowerCase(Locale.ROOT));
  }

  /** A plain table's gene, with this row's mask added to those of its earlier rows. */
  private List<GeneReference.Figures> given(Row row, @Nullable Candidate known) {
    String mask = Words.key(text(row, List.of("mask")));
    if (!columns.contains(mask)) {
      columns.add(mask);
    }
    if (columns.size() > 4 * MaskRule.MOST) {
      throw row.error(
          "the column mask has over " + 4 * MaskRule.MOST + " values; keep the study's masks");
    }
    List<GeneReference.Figures> figures =
        new ArrayList<>(known == null ? List.of() : known.entry().figures());
    int column = columns.indexOf(mask);
    while (figures.size() <= column) {
      figures.add(GeneReference.Figures.NONE);
    }
    double frequency =
        row.cell(place(GeneTable.FREQUENCIES)).isEmpty()
            ? row.amount(place(GeneTable.FREQUENCIES), "the frequency")
            : share(row, GeneTable.FREQUENCIES);
    GeneReference.Figures before =
        figures.set(column, GeneReference.Figures.ofFrequency(frequency));
    if (before.given() && before.frequency() != frequency) {
      throw row.error(
          "the gene is listed again with another frequency; keep one row for each gene, or tell"
              + " them apart in a column mask");
    }
    return figures;
  }

  /** A table has fewer chromosomes on X, so its counts there are raised to an autosome's. */
  private List<GeneReference.Figures> observed(Row row, boolean onX) {
    double factor = onX ? 1 / Tuning.GNOMAD_ON_X : 1;
    List<GeneReference.Figures> figures = new ArrayList<>();
    for (int kind = 0; kind < COUNTS.size(); kind++) {
      int place = place(COUNTS.get(kind));
      if (place >= 0) {
        String name = table().header.cell(place);
        if (row.cells().size() <= place) {
          throw row.error("the row ends before its " + name + "; download the table again");
        }
        double variants =
            text(row, COUNTS.get(kind)).isEmpty()
                ? -1
                : factor * row.whole(place, name, 0, Integer.MAX_VALUE);
        figures.add(
            kind == 0
                ? lossOfFunction(row, variants)
                : new GeneReference.Figures(variants, -1, -1, -1));
      }
    }
    return figures;
  }

  /**
   * v2 adds up all loss-of-function alleles, and gives the largest term. If the others pass 1%
   * beside a common one, some of them are common too, and the rare ones' frequency is unknown. So
   * it is where the sum is 0, as in many genes that the table counts variants in.
   */
  private GeneReference.Figures lossOfFunction(Row row, double variants) {
    double expected = decimal(row, List.of("explof", "lofexp"));
    double rate = decimal(row, List.of("mulof", "lofmu"));
    double all = decimal(row, List.of("classiccaf"));
    double commonest = share(row, List.of("maxaf"));
    double others = all <= 0 ? -1 : Math.max(0, all - Math.max(0, commonest));
    return new GeneReference.Figures(
        variants,
        expected < 0 && rate >= 0 ? rate * Tuning.LOF_VARIANTS_PER_MUTATION_RATE : expected,
        Math.min(others, commonest) > Tuning.REFERENCE_MAF ? -1 : others,
        commonest);
  }

  private double decimal(Row row, List<String> names) {
    int place = place(names);
    return text(row, names).isEmpty() ? -1 : row.decimal(place, table().header.cell(place));
  }
}
