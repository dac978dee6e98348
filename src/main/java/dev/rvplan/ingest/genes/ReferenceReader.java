package dev.rvplan.ingest.genes;

import static java.util.Objects.requireNonNull;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Tuning;
import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.ingest.annotation.MaskRule;
import dev.rvplan.io.Row;
import dev.rvplan.io.Storage;
import dev.rvplan.io.TextFile;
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
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/**
 * Reads one table of a {@link ReferenceFile} line by line, since gnomAD's tables run to a hundred
 * megabytes.
 */
final class ReferenceReader {
  private static final int MOST_GENES = 200_000;
  private static final int WHOLE_EXOME = 15_000;

  /** The observed variants of each {@link VariantClass}, as v2 and as v4 name them. */
  private static final List<List<String>> COUNTS =
      List.of(
          List.of("obslof", "lofobs"), List.of("obsmis", "misobs"), List.of("obssyn", "synobs"));

  private static final Map<String, String> PLINK_CODES =
      Map.of("23", "X", "24", "Y", "25", "X", "26", "MT");

  /** The columns that tell a transcript's size, the best first. */
  private static final List<String> SIZES =
      List.of(
          "cdslength",
          "mispossible",
          "possiblemis",
          "lofpossible",
          "possiblelof",
          "misobs",
          "obsmis",
          "lofobs",
          "obslof");

  private static final Set<String> TRUE = Set.of("true", "yes", "1", "wahr", "vrai");

  private final ReferenceFile file;
  private final String path;

  /** Whether its frequencies are wanted, and not only its other values. */
  private final boolean main;

  /** Whether its people were told from its counts. */
  private final boolean inferred;

  private final List<String> columns = new ArrayList<>();
  private final Map<String, Candidate> genes = new LinkedHashMap<>();

  /**
   * A gene's best row so far.
   *
   * @param rank how strong its claim is to be the gene's one transcript
   * @param size decides between rows without any claim
   * @param guessed whether it had to
   */
  private record Candidate(GeneReference.Entry entry, int rank, double size, boolean guessed) {}

  private @Nullable GeneTable table;
  private @Nullable GeneValues values;
  private boolean plain;
  private boolean located;

  ReferenceReader(ReferenceFile file, String path, boolean main) {
    this(file, path, main, false);
  }

  private ReferenceReader(ReferenceFile file, String path, boolean main, boolean inferred) {
    this.inferred = inferred;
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
    List<Candidate> kept =
        genes.values().stream()
            .filter(
                gene ->
                    plain || !gene.entry().id().isEmpty() || !withIds.contains(gene.entry().name()))
            .toList();
    boolean fourth = place(List.of("lofobs", "misobs", "synobs")) >= 0;
    // Tables that were derived from v4 often keep v2's names, but never its frequencies.
    boolean unnamed =
        main && !plain && !fourth && file.people() == 0 && place(List.of("classiccaf")) < 0;
    if (unnamed && isOfTheFourthRelease(kept)) {
      return new ReferenceReader(file.withPeople(Tuning.GNOMAD_V4_PEOPLE), path, true, true).read();
    }
    int people =
        plain || !main
            ? 0
            : file.people() > 0
                ? file.people()
                : fourth ? Tuning.GNOMAD_V4_PEOPLE : Tuning.GNOMAD_V2_PEOPLE;
    return new GeneReference(
        Storage.nameOf(path),
        people,
        file.listsGenes(),
        located,
        columns,
        kept.stream().map(Candidate::entry).toList(),
        requireNonNull(values).source(Storage.nameOf(path)),
        file.withX(),
        doubts(kept, unnamed || inferred ? people : 0));
  }

  /** Whether a whole exome's variants are nearer to those of v4 than to those of v2. */
  private boolean isOfTheFourthRelease(List<Candidate> all) {
    VariantClass kind = VariantClass.labelled(columns.get(0));
    double[] counts =
        all.stream()
            .mapToDouble(gene -> gene.entry().figures().get(0).variants())
            .filter(count -> count >= 0)
            .toArray();
    return counts.length >= WHOLE_EXOME
        && StatUtils.sum(counts)
            > Math.sqrt(
                kind.counted(Tuning.GNOMAD_V2_PEOPLE) * kind.counted(Tuning.GNOMAD_V4_PEOPLE));
  }

  private List<Warning> doubts(List<Candidate> all, int assumedPeople) {
    List<Warning> warnings = new ArrayList<>(TextFile.encodingDoubt(path).stream().toList());
    String name = Storage.nameOf(path);
    if (assumedPeople > 0) {
      warnings.add(
          new Warning(
              "reference-assumed",
              name
                  + " has the column names of gnomAD v2 but no classic_caf, so it may be of either"
                  + " release. Its counts were taken to be from "
                  + Words.count(assumedPeople)
                  + " people. Set reference.people: 125748 for v2, or 730947 for v4."));
    }
    List<String> guessed =
        all.stream().filter(Candidate::guessed).map(gene -> gene.entry().name()).toList();
    if (!guessed.isEmpty()) {
      warnings.add(
          new Warning(
              "reference-assumed",
              name
                  + " has several rows, and none that is marked as MANE Select or canonical, for "
                  + Words.list(guessed)
                  + ". The largest transcript was taken as a guess."));
    }
    List<String> dates =
        all.stream().map(gene -> gene.entry().name()).filter(GeneTable::isDate).toList();
    if (!dates.isEmpty()) {
      warnings.add(
          new Warning(
              "reference-assumed",
              "In "
                  + name
                  + " a spreadsheet seems to have turned symbols such as MARCH1 into dates: "
                  + Words.list(dates)
                  + ". They match other files only by an Ensembl id; put the symbols back."));
    }
    return warnings;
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
    values = new GeneValues(table, !plain, main ? file.people() : 0, file.extras());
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
    String name = gene.name();
    if (id.isEmpty()
        && genes.containsKey(key)
        && GeneTable.isDate(name)
        && !plain
        && place(List.of("canonical", "maneselect")) < 0) {
      // MARC1 and MARCH1 both become 1-Mar.
      name += " (line " + row.line() + ")";
      key = name;
    }
    Candidate known = genes.get(key);
    int rank = flag(row, "maneselect") ? 2 : flag(row, "canonical") ? 1 : 0;
    double size =
        plain
            ? 0
            : SIZES.stream()
                .mapToDouble(each -> decimal(row, List.of(each)))
                .filter(own -> own >= 0)
                .findFirst()
                .orElse(0);
    boolean tied = !plain && known != null && rank + known.rank() == 0;
    if (tied && size <= requireNonNull(known).size()) {
      genes.put(key, new Candidate(known.entry(), 0, known.size(), true));
    } else if (plain || known == null || tied || rank > known.rank()) {
      Map<String, Double> own =
          new TreeMap<>(plain && known != null ? known.entry().values() : Map.of());
      requireNonNull(values)
          .read(row, plain ? Words.key(text(row, List.of("mask"))) : "", onX, own);
      genes.put(
          key,
          new Candidate(
              new GeneReference.Entry(
                  name,
                  id,
                  chromosome,
                  !main ? List.of() : plain ? given(row, known) : observed(row, onX),
                  own),
              rank,
              size,
              tied));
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
    // gnomAD could not call such a gene, and writes zeros.
    boolean uncalled =
        text(row, List.of("constraintflag", "constraintflags")).contains("no_variants");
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
            uncalled
                ? GeneReference.Figures.NONE
                : kind == 0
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
