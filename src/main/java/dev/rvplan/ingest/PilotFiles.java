package dev.rvplan.ingest;

import static java.util.Objects.requireNonNull;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.formats.Formats;
import dev.rvplan.formats.Slice;
import dev.rvplan.formats.VariantFile;
import dev.rvplan.io.Storage;
import dev.rvplan.pilot.Pilot;
import dev.rvplan.regions.RegionFile;
import dev.rvplan.regions.Regions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A pilot's files, sheet and regions, found and checked against each other. Only headers are read.
 * Any worker can make its own from the {@link PilotSource}, and threads may share one.
 */
public final class PilotFiles {
  private static final Pattern SIDECAR =
      Pattern.compile(".*\\.(tbi|csi|gzi|idx|md5|bim|fam|log|nosex)");
  private static final int KEPT_OPEN = 4;

  /** A file whose columns have been matched with the people. */
  static final class Opened {
    final VariantFile file;
    final int[] personByColumn;
    final @Nullable Annotation annotation;

    private Opened(VariantFile file, int[] personByColumn, @Nullable Annotation annotation) {
      this.file = file;
      this.personByColumn = personByColumn;
      this.annotation = annotation;
    }
  }

  private final PilotSource source;
  private final List<Warning> warnings = new ArrayList<>();
  private final List<String> paths;
  private final @Nullable Roster roster;
  private final @Nullable Regions within;
  private final @Nullable Regions genes;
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
                        : Roster.of(file, source.grouping(), warnings))
            .orElse(null);
    within = source.rules().within().isEmpty() ? null : RegionFile.read(source.rules().within());
    genes =
        source.regions().isEmpty() || source.regions().equals(PilotSource.ANNOTATED)
            ? null
            : RegionFile.read(source.regions());
    first.ifPresent(file -> opened.put(file.path(), match(file)));
  }

  /** The files that paths and globs name, each once, without the indexes that a glob also meets. */
  public static List<String> find(List<String> patterns, List<Warning> warnings) {
    Map<String, String> byIdentity = new LinkedHashMap<>();
    Set<String> repeated = new LinkedHashSet<>();
    for (String pattern : patterns) {
      List<String> matched = Storage.match(pattern).stream().map(Storage.Entry::path).toList();
      if (matched.isEmpty() || matched.stream().allMatch(path -> path.matches(".*\\.(bim|fam)"))) {
        // PLINK users name a fileset by its prefix, or by any of its files.
        String bed = pattern.replaceFirst("\\.(bim|fam)$", "") + ".bed";
        matched =
            List.of(
                Storage.find(bed)
                    .orElseThrow(
                        () -> Storage.missing(pattern.matches(".*\\.(bim|fam)") ? bed : pattern))
                    .path());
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
        for (Slice slice : open(path).file.slices(within != null ? within : genes)) {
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
      return Summaries.read(paths, source, warnings);
    }
    ScanChecks.run(this, tally);
    return new PilotAssembly(roster, source, tally).build(genes, warnings);
  }

  synchronized Opened open(String path) {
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
                                  + "; give genotypes or spectra, not both")));
      if (opened.size() == KEPT_OPEN) {
        opened.remove(opened.keySet().iterator().next());
      }
      opened.put(path, known);
    }
    return known;
  }

  private Opened match(VariantFile file) {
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
    boolean needsConsequences = !source.rules().consequences().isEmpty();
    boolean annotated = needsConsequences || source.regions().equals(PilotSource.ANNOTATED);
    return new Opened(
        file,
        people.personByColumn(file),
        annotated ? Annotation.of(file, needsConsequences) : null);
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

  public Roster roster() {
    return requireNonNull(roster);
  }

  @Nullable Regions within() {
    return within;
  }

  @Nullable Regions genes() {
    return genes;
  }
}
