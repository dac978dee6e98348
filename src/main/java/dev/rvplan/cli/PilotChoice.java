package dev.rvplan.cli;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.formats.SpectrumFile;
import dev.rvplan.ingest.CountingRules;
import dev.rvplan.ingest.PilotFiles;
import dev.rvplan.ingest.PilotSource;
import dev.rvplan.ingest.samples.Grouping;
import dev.rvplan.ingest.samples.SampleSheet;
import dev.rvplan.ingest.samples.Sexes;
import dev.rvplan.ingest.scan.Tally;
import dev.rvplan.io.Storage;
import dev.rvplan.model.Arm;
import dev.rvplan.regions.ChromosomeSet;
import dev.rvplan.regions.Contigs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** A pilot as {@code init} finds it: its groups, and which of them are the arms. */
final class PilotChoice {
  private static final int MOST_GROUPS = 50;

  final List<String> files;
  final int draws;
  final Grouping grouping;
  final PilotFiles opened;
  final List<Warning> warnings = new ArrayList<>();
  private final Map<String, Integer> groups;

  /** Opens the files. The groups that are named as cases and controls may be empty. */
  PilotChoice(List<String> files, int draws, Grouping given, String cases, String controls) {
    this.files = files;
    this.draws = draws;
    Grouping unarmed =
        given.column().isEmpty() && !given.sheet().isEmpty()
            ? given.withColumn(SampleSheet.populationColumn(given))
            : given;
    groups = sizes(open(files, draws, unarmed));
    grouping = withArms(unarmed, cases, controls);
    opened = open(files, draws, grouping);
    warnings.addAll(opened.warnings());
  }

  /** Whether it has both cases and controls. */
  boolean paired() {
    return sizes(opened).keySet().containsAll(List.of(Arm.CASES.label(), Arm.CONTROLS.label()));
  }

  /**
   * Whether X can be counted: it needs no sexes, it has them, or it has contigs and X is not among
   * them.
   */
  boolean canCountX() {
    if (!opened.hasRecords() || opened.roster().people().isEmpty()) {
      return true;
    }
    PilotFiles.Opened first = opened.open(opened.paths().get(0));
    Set<String> contigs = opened.contigs();
    return Sexes.of(first.file, grouping, first.personByColumn).isPresent()
        || (!contigs.isEmpty()
            && contigs.stream()
                .noneMatch(
                    name ->
                        opened.chromosomes().withX(true).kindOf(Contigs.canonical(name))
                            == ChromosomeSet.Kind.X));
  }

  /** Its people by arm, in words. */
  String people() {
    return Words.printable(describe(sizes(opened)));
  }

  /** All the groups that the arms were chosen from, in words. */
  String groups() {
    return Words.printable(describe(groups));
  }

  /** Its people, and the groups that they are from. */
  String describe() {
    List<String> named =
        Arrays.stream(Arm.values())
            .filter(arm -> !arm.of(grouping.cases(), grouping.controls()).isEmpty())
            .map(
                arm ->
                    Words.quote(arm.of(grouping.cases(), grouping.controls()))
                        + " as the "
                        + arm.label())
            .toList();
    return "a pilot of " + people() + (named.isEmpty() ? "" : ", with " + Words.all(named));
  }

  private static PilotFiles open(List<String> files, int draws, Grouping grouping) {
    return new PilotFiles(
        new PilotSource(
            files.stream().map(Storage::absolute).toList(),
            grouping,
            CountingRules.DEFAULT,
            "",
            draws,
            false));
  }

  /** The arms that the user named, then those that the values code, and last the largest group. */
  private Grouping withArms(Grouping grouping, String cases, String controls) {
    boolean alreadyArms =
        grouping.column().isEmpty()
            && (groups.size() == 1 || groups.containsKey(Arm.CONTROLS.label()));
    if (alreadyArms || !controls.isEmpty()) {
      return grouping.withArms(cases, controls);
    }
    Map<String, Arm> coded = grouping.codedArms(groups.keySet(), warnings);
    if (coded.size() > Set.copyOf(coded.values()).size()) {
      throw BadInputException.at(
          grouping.sheet().isEmpty() ? files.get(0) : grouping.sheet(),
          "the groups "
              + Words.list(coded.keySet())
              + " spell one status in several ways; name their column with --status-column");
    }
    Function<Arm, Optional<String>> codedAs =
        arm -> coded.keySet().stream().filter(group -> coded.get(group) == arm).findFirst();
    String affected = cases.isEmpty() ? codedAs.apply(Arm.CASES).orElse("") : cases;
    return grouping.withArms(
        affected,
        codedAs
            .apply(Arm.CONTROLS)
            .filter(group -> !group.equalsIgnoreCase(affected))
            .or(
                () ->
                    groups.entrySet().stream()
                        .filter(group -> !group.getKey().equalsIgnoreCase(affected))
                        .max(Map.Entry.comparingByValue())
                        .map(Map.Entry::getKey))
            .orElse(""));
  }

  /** Each cohort's people; 0 where only a scan could tell. */
  private static Map<String, Integer> sizes(PilotFiles pilot) {
    Map<String, Integer> sizes = new LinkedHashMap<>();
    if (pilot.hasRecords()) {
      pilot
          .roster()
          .cohorts()
          .forEach(cohort -> sizes.put(cohort, pilot.roster().sizes()[sizes.size()]));
    } else {
      pilot
          .assemble(new Tally())
          .cohorts()
          .forEach(cohort -> sizes.put(cohort.name(), cohort.sizeAt(2)));
    }
    return sizes;
  }

  private static String describe(Map<String, Integer> sizes) {
    return sizes.entrySet().stream()
        .limit(MOST_GROUPS)
        .map(
            each ->
                (each.getValue() == 0 ? "" : Words.count(each.getValue()) + " ")
                    + (each.getKey().equals(SpectrumFile.ALL)
                        ? (each.getValue() == 0 ? "allele counts" : "people")
                        : each.getKey()))
        .collect(Collectors.joining(", "));
  }
}
