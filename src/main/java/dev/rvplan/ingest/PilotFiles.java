package dev.rvplan.ingest;

import static java.util.Objects.requireNonNull;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.formats.Calls;
import dev.rvplan.formats.Formats;
import dev.rvplan.formats.Slice;
import dev.rvplan.formats.VariantFile;
import dev.rvplan.ingest.annotation.Annotation;
import dev.rvplan.ingest.annotation.ConditionScreen;
import dev.rvplan.ingest.annotation.MaskRule;
import dev.rvplan.ingest.assemble.PilotAssembly;
import dev.rvplan.ingest.assemble.ScanChecks;
import dev.rvplan.ingest.assemble.ScanWarnings;
import dev.rvplan.ingest.assemble.Summaries;
import dev.rvplan.ingest.samples.Roster;
import dev.rvplan.ingest.samples.Sexes;
import dev.rvplan.ingest.scan.Linkage;
import dev.rvplan.ingest.scan.RegionScreen;
import dev.rvplan.ingest.scan.ScanTask;
import dev.rvplan.ingest.scan.Tally;
import dev.rvplan.io.Storage;
import dev.rvplan.pilot.Pilot;
import dev.rvplan.regions.ChromosomeSet;
import dev.rvplan.regions.Contigs;
import dev.rvplan.regions.GenomeBuild;
import dev.rvplan.regions.Mask;
import dev.rvplan.regions.RegionFile;
import dev.rvplan.regions.Regions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A pilot's files, sheet and regions, found and checked against each other. Only headers are read.
 * Any worker can make its own from the {@link PilotSource}, and threads may share one.
 */
public final class PilotFiles {
  private static final Pattern SIDECAR =
      Pattern.compile(
          ".*\\.(tbi|csi|gzi|idx|md5|bim|fam|pvar|psam|pgi|(pvar|bim)\\.zst|log|nosex)");

  /** With more cohorts than this, listing a record's carriers is quicker than a pass for each. */
  private static final int MOST_SELECTED = 8;

  private static final int KEPT_OPEN = 4;
  private static final Pattern CHROMOSOME_SET =
      Pattern.compile("##chrSet=<(?:.*,)?(?:autosomePairCt|haploidAutosomeCt)=(\\d{1,3})");
  private static final Pattern GENOME_NOTE =
      Pattern.compile(
          "##(reference|assembly|genome[-_]?build|contig)=.*", Pattern.CASE_INSENSITIVE);

  /** A file that lists this many contigs lists its whole genome, and speaks for the others. */
  private static final int WHOLE_GENOME = 22;

  /** A file whose columns have been matched with the people. */
  public static final class Opened {
    public final VariantFile file;
    public final int[] personByColumn;
    public final @Nullable Annotation annotation;

    /** Each column's {@link Linkage} number; empty without regions. */
    public final int[] numberByColumn;

    /** Columns that are in no cohort go to an extra one, which saves a branch for each call. */
    public final int[] cohortByColumn;

    public final int[] sizes;

    /** Null unless X is counted and anyone's sex is known. */
    public final @Nullable Sexes sexes;

    /**
     * Each cohort's columns, and those of the extra one if it has any, for counting packed calls.
     */
    public final List<long[]> selections;

    private Opened(
        VariantFile file,
        Roster roster,
        PilotSource source,
        int[] numberByColumn,
        @Nullable Annotation annotation) {
      this.numberByColumn = numberByColumn;
      this.file = file;
      this.annotation = annotation;
      personByColumn = roster.personByColumn(file);
      sizes = roster.sizes();
      sexes =
          source.rules().withX()
              ? Sexes.of(file, source.grouping(), personByColumn).orElse(null)
              : null;
      int extra = sizes.length;
      int[] cohorts =
          Arrays.stream(personByColumn)
              .map(person -> person < 0 ? extra : roster.cohortOf().get(person))
              .toArray();
      cohortByColumn = cohorts;
      selections =
          IntStream.range(
                  0,
                  extra > MOST_SELECTED
                      ? 0
                      : extra + (cohorts.length > roster.people().size() ? 1 : 0))
              .mapToObj(cohort -> Calls.select(cohorts.length, column -> cohorts[column] == cohort))
              .toList();
    }
  }

  private final PilotSource source;
  private final List<Warning> warnings = new ArrayList<>();
  private final List<String> paths;
  private final @Nullable Roster roster;
  private final ChromosomeSet chromosomes;
  private final Optional<GenomeBuild> build;
  private final @Nullable RegionScreen within;
  private final @Nullable RegionScreen genes;
  private final List<RegionScreen> screens;
  private final Map<Integer, Regions> maskFiles = new HashMap<>();
  private final Map<String, Opened> opened = new LinkedHashMap<>();

  public PilotFiles(PilotSource source) {
    this.source = source;
    paths = find(source.files(), warnings);
    Optional<VariantFile> first = Formats.open(paths.get(0));
    roster =
        first
            .map(
                file ->
                    file.samples().isEmpty()
                        ? Roster.ofCounts(file, source.grouping())
                        : Roster.of(file, source.grouping(warnings), warnings))
            .orElse(null);
    first.ifPresent(file -> opened.put(file.path(), match(file, warnings)));
    List<String> notes = first.map(VariantFile::notes).orElse(List.of());
    build =
        Optional.ofNullable(source.rules().build())
            .or(
                () ->
                    GenomeBuild.namedIn(
                        notes.stream().filter(GENOME_NOTE.asMatchPredicate()).toList()));
    boolean withX = source.rules().withX();
    chromosomes =
        ChromosomeSet.of(first.isEmpty() ? List.of() : contigs(), autosomes(notes)).withX(withX);
    // Finished spectra have no contigs, so their regions must speak for themselves.
    ChromosomeSet known = first.isPresent() || !chromosomes.guessed() ? chromosomes : null;
    Mask mask = source.rules().mask();
    List<String> regionFiles = source.regionFiles();
    screens =
        IntStream.range(0, regionFiles.size())
            .mapToObj(
                i -> new RegionScreen(RegionFile.read(regionFiles.get(i), known, withX, mask), i))
            .toList();
    within = source.rules().within().isEmpty() ? null : screens.get(0);
    genes = screens.size() > (within == null ? 0 : 1) ? screens.get(screens.size() - 1) : null;
    screens.forEach(screen -> warnings.addAll(screen.regions().origin().warnings()));
    ScanChecks.maskApplies(mask, screens.stream().map(RegionScreen::regions).toList());
    for (int index = 0; index < source.masks().size(); index++) {
      MaskRule rule = source.masks().get(index);
      String path = rule.file(source.regions());
      List<Regions> own =
          path.isEmpty()
              ? List.of()
              : List.of(RegionFile.read(path, known, withX, rule.categories()));
      ScanChecks.maskApplies(rule.categories(), own);
      for (Regions file : own) {
        maskFiles.put(index, file);
        warnings.addAll(file.origin().warnings());
      }
    }
  }

  private int autosomes(List<String> notes) {
    return source.rules().autosomes() > 0
        ? source.rules().autosomes()
        : notes.stream()
            .map(CHROMOSOME_SET::matcher)
            .filter(Matcher::lookingAt)
            .mapToInt(stated -> Integer.parseInt(stated.group(1)))
            .findFirst()
            .orElse(0);
  }

  /** The pilot's contigs, as far as they can be known before the scan. */
  public Set<String> contigs() {
    Set<String> contigs = new HashSet<>();
    for (String path : paths) {
      try {
        VariantFile file = open(path).file;
        List<String> own = file.contigs();
        contigs.addAll(own.isEmpty() ? file.indexedContigs() : own);
        if (own.size() >= WHOLE_GENOME) {
          break;
        }
      } catch (IOException e) {
        throw Storage.unreadable(path, e);
      }
    }
    return contigs;
  }

  /**
   * The contigs with records according to the files' indexes, which a scan may have passed over.
   */
  public Set<String> indexedContigs() {
    Set<String> contigs = new HashSet<>();
    for (String path : paths) {
      try {
        open(path).file.indexedContigs().forEach(name -> contigs.add(Contigs.canonical(name)));
      } catch (IOException e) {
        throw Storage.unreadable(path, e);
      }
    }
    return contigs;
  }

  /** The files that paths and globs name, each once, without the indexes that a glob also meets. */
  public static List<String> find(List<String> patterns, List<Warning> warnings) {
    Map<String, String> byIdentity = new LinkedHashMap<>();
    Set<String> repeated = new LinkedHashSet<>();
    for (String pattern : patterns) {
      List<String> matched = Storage.match(pattern).stream().map(Storage.Entry::path).toList();
      if (matched.stream().allMatch(Formats::isPlinkTable)) {
        matched = Formats.plinkGenotypes(pattern);
      }
      for (String path : matched) {
        if (byIdentity.putIfAbsent(Storage.identity(path), path) != null
            && !SIDECAR.matcher(pattern).matches()) {
          repeated.add(Storage.nameOf(path));
        }
      }
    }
    if (!repeated.isEmpty()) {
      warnings.add(
          new Warning(
              "file-repeated",
              "These files were named twice, and read once: " + Words.list(repeated) + "."));
    }
    List<String> data =
        byIdentity.values().stream().filter(path -> !SIDECAR.matcher(path).matches()).toList();
    return data.isEmpty() ? List.copyOf(byIdentity.values()) : data;
  }

  /** The slices to scan; none if the files are spectra. Every file's header is checked here. */
  public List<ScanTask> tasks() {
    List<ScanTask> tasks = new ArrayList<>();
    for (int index = 0; roster != null && index < paths.size(); index++) {
      String path = paths.get(index);
      try {
        for (Slice slice :
            open(path).file.slices(screens.isEmpty() ? null : screens.get(0).regions())) {
          tasks.add(new ScanTask(index, path, slice, List.of()));
        }
      } catch (IOException e) {
        throw Storage.unreadable(path, e);
      }
    }
    return tasks;
  }

  /** The pilot, given the sum of its slices' tallies. */
  public Pilot assemble(Tally tally) {
    if (roster == null) {
      return Summaries.read(this);
    }
    ScanChecks.run(this, tally);
    List<Warning> all = new ArrayList<>(warnings);
    all.addAll(ScanWarnings.of(this, tally));
    return new PilotAssembly(roster, source, tally).build(this, all);
  }

  public synchronized Opened open(String path) {
    Opened known = opened.get(path);
    if (known == null) {
      known =
          match(
              Formats.open(path)
                  .orElseThrow(
                      () ->
                          BadInputException.at(
                              path,
                              "it holds no variant records, unlike "
                                  + paths.get(0)
                                  + "; give genotypes or spectra, not both")),
              new ArrayList<>());
      if (opened.size() == KEPT_OPEN) {
        opened.remove(opened.keySet().iterator().next());
      }
      opened.put(path, known);
    }
    return known;
  }

  private Opened match(VariantFile file, List<Warning> found) {
    Roster people = roster();
    if (people.people().isEmpty() != file.samples().isEmpty()) {
      throw BadInputException.at(
          file.path(),
          "of this file and " + paths.get(0) + ", only one has genotypes; give files of one kind");
    }
    if (source.grouping().sheet().isEmpty()
        && file.statuses().isEmpty()
        && file.samples().size() > people.people().size()
        && !file.path().equals(paths.get(0))) {
      throw BadInputException.at(
          file.path(),
          "it has more samples than "
              + paths.get(0)
              + "; give a sample sheet that lists the people who are in both");
    }
    ScanChecks.rulesApply(file, source);
    boolean needsConsequences =
        new ConditionScreen(source.conditions(), file, new Tally()).readsEntries()
            || !source.rules().consequences().isEmpty()
            || source.masks().stream().anyMatch(MaskRule::needsConsequences);
    boolean annotated = needsConsequences || source.regions().equals(PilotSource.ANNOTATED);
    return new Opened(
        file,
        people,
        source,
        source.regions().isEmpty()
            ? new int[0]
            : file.samples().stream().mapToInt(Linkage::numberOf).toArray(),
        annotated ? Annotation.of(file, needsConsequences, found) : null);
  }

  public PilotSource source() {
    return source;
  }

  public List<String> paths() {
    return paths;
  }

  public List<Warning> warnings() {
    return List.copyOf(warnings);
  }

  /** Whether the files hold variant records, as opposed to finished spectra. */
  public boolean hasRecords() {
    return roster != null;
  }

  /** Whether the first file's header declares genes, and if asked consequences too. */
  public boolean isAnnotated(boolean withConsequences) {
    return hasRecords() && !Annotation.allIn(open(paths.get(0)).file, withConsequences).isEmpty();
  }

  public Roster roster() {
    return requireNonNull(roster);
  }

  public ChromosomeSet chromosomes() {
    return chromosomes;
  }

  public Optional<GenomeBuild> build() {
    return build;
  }

  /** The region files, the one to count within first. */
  public List<RegionScreen> screens() {
    return screens;
  }

  public @Nullable RegionScreen withinScreen() {
    return within;
  }

  public @Nullable RegionScreen geneScreen() {
    return genes;
  }

  /** The file that a mask selects by, cut to its categories. */
  public @Nullable Regions maskFile(int mask) {
    return maskFiles.get(mask);
  }

  public @Nullable Regions genes() {
    return genes == null ? null : genes.regions();
  }
}
