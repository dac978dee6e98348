package dev.rvplan.ingest.samples;

import static java.util.Objects.requireNonNull;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Names;
import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.formats.SpectrumFile;
import dev.rvplan.formats.VariantFile;
import dev.rvplan.io.Storage;
import dev.rvplan.model.Arm;
import dev.rvplan.pilot.Sharing;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A pilot's cohorts and the people in them.
 *
 * @param groups what each cohort is called in the files. For allele counts, the suffix of its keys,
 *     or those of the ancestries that a lone cohort is the sum of
 * @param people their names, in the order of the first file; none for a file of allele counts
 * @param cohortOf each person's cohort
 * @param ancestries empty unless they were given
 * @param ancestryOf each person's, if so
 */
public record Roster(
    List<String> cohorts,
    List<String> groups,
    List<String> people,
    List<Integer> cohortOf,
    List<String> ancestries,
    List<Integer> ancestryOf) {
  /** The most cohorts in one pilot. */
  public static final int MOST_COHORTS = 2000;

  /** Where a {@link #paired} pilot counts both arms together: after its two cohorts. */
  public static final int BOTH_ARMS = 2;

  /** Whether the cohorts are exactly the cases and the controls. */
  public boolean paired() {
    return cohorts.equals(List.of(Arm.CASES.label(), Arm.CONTROLS.label()));
  }

  /** The cohort that stands for the population: the controls, or else the first. */
  public int controls() {
    return Math.max(0, cohorts.indexOf(Arm.CONTROLS.label()));
  }

  /** Whether its several cohorts are its ancestries, which together are then the population. */
  public boolean cohortsAreAncestries() {
    return !ancestries.isEmpty() && cohorts.size() > 1 && !paired();
  }

  /**
   * A person's place in counts by ancestry. Those of the population come first, and then the same
   * again for cases.
   */
  public int cellOf(int person) {
    return ancestryOf.get(person) + (paired() && cohortOf.get(person) == 0 ? ancestries.size() : 0);
  }

  /** The people in each such place. */
  public int[] cellSizes() {
    int[] sizes = new int[2 * ancestries.size()];
    IntStream.range(0, ancestryOf.size()).forEach(person -> sizes[cellOf(person)]++);
    return sizes;
  }

  public int[] sizes() {
    int[] sizes = new int[cohorts.size()];
    cohortOf.forEach(cohort -> sizes[cohort]++);
    return sizes;
  }

  /** The people of a file with genotypes, as its sheet or its own statuses group them. */
  public static Roster of(VariantFile file, Grouping grouping, List<Warning> warnings) {
    ColumnGroups groups =
        grouping.sheet().isEmpty()
            ? ownGroups(file, grouping, warnings)
            : SampleMatch.groups(file, grouping, warnings);
    ColumnGroups ancestry = ancestry(file, grouping, groups, warnings);
    Set<String> present = groups.present();
    String place = grouping.sheet().isEmpty() ? file.path() : grouping.sheet();
    if (present.size() > MOST_COHORTS) {
      throw BadInputException.at(
          place,
          "it makes "
              + present.size()
              + " cohorts, past the limit of "
              + MOST_COHORTS
              + "; group by another column");
    }
    Map<String, String> cohorts = grouping.cohorts(present, place);
    List<String> used = List.copyOf(cohorts.keySet());
    IntUnaryOperator cohortOf = groups.placeIn(used);
    groups.remove(column -> cohortOf.applyAsInt(column) < 0);
    ancestry.remove(column -> !groups.has(column));
    List<String> ancestries = limited(ancestry.present(), place);
    int[] columns = groups.columns().toArray();
    return new Roster(
        List.copyOf(cohorts.values()),
        used,
        Names.of(
            columns.length == file.samples().size()
                ? file.samples()
                : SampleMatch.at(file.samples(), columns)),
        IntArrayList.wrap(Arrays.stream(columns).map(cohortOf).toArray()),
        ancestries,
        IntArrayList.wrap(ancestry.columns().map(ancestry.placeIn(ancestries)).toArray()));
  }

  /**
   * Each person's ancestry, if those were given. People without one are taken out of the groups.
   */
  private static ColumnGroups ancestry(
      VariantFile file, Grouping grouping, ColumnGroups groups, List<Warning> warnings) {
    if (grouping.ancestry().isEmpty()) {
      return new ColumnGroups(List.of(), 0);
    }
    ColumnGroups ancestry = SampleMatch.groups(file, grouping.byAncestry(), new ArrayList<>());
    SampleMatch.leftOut(
        "samples-without-ancestry",
        SampleMatch.at(file.samples(), groups.remove(column -> !ancestry.has(column))),
        "have no ancestry in the sheet",
        warnings);
    if (groups.present().isEmpty()) {
      throw BadInputException.at(
          grouping.sheet(), "nobody has both a status and an ancestry; fill in the columns");
    }
    return ancestry;
  }

  private static List<String> limited(Collection<String> ancestries, String place) {
    if (ancestries.size() > Sharing.MOST_ANCESTRIES) {
      throw BadInputException.at(
          place,
          "it has "
              + ancestries.size()
              + " ancestries, past the limit of "
              + Sharing.MOST_ANCESTRIES
              + "; use broader groups");
    }
    return List.copyOf(ancestries);
  }

  /** The populations of a file that has only allele counts. */
  public static Roster ofCounts(VariantFile file, Grouping grouping) {
    if (!grouping.sheet().isEmpty()) {
      throw BadInputException.at(
          file.path(),
          "it has no genotypes for the sample sheet to group; leave the sheet out, or give a file"
              + " with samples");
    }
    Map<String, String> suffixes = Populations.of(file);
    List<String> known = List.copyOf(suffixes.keySet());
    List<String> chosen = new ArrayList<>();
    List<String> named =
        grouping.populations().isEmpty() ? grouping.ancestry() : grouping.populations();
    for (String wanted :
        named.isEmpty() && !grouping.choosesArms() ? List.of(SpectrumFile.ALL) : named) {
      String suffix = wanted.equalsIgnoreCase(SpectrumFile.ALL) ? "" : "_" + wanted;
      chosen.add(
          known.stream()
              .filter(wanted::equalsIgnoreCase)
              .findFirst()
              .orElseThrow(
                  () ->
                      BadInputException.at(
                          file.path(),
                          "the header declares no AC"
                              + suffix
                              + " and AN"
                              + suffix
                              + "; with --populations (pilot.controls or pilot.ancestry in a"
                              + " study), choose from "
                              + Words.list(known))));
    }
    Map<String, String> cohorts =
        grouping.cohorts(grouping.choosesArms() ? known : chosen, file.path());
    boolean mixed = !grouping.ancestry().isEmpty();
    if (mixed
        && (grouping.choosesArms() || (chosen.size() > 1 && chosen.contains(SpectrumFile.ALL)))) {
      throw BadInputException.at(
          file.path(),
          "the populations that are named as ancestries are added up to make the controls, so"
              + " 'all', pilot.cases and pilot.controls cannot go with them; remove those");
    }
    return new Roster(
        mixed && grouping.populations().isEmpty()
            ? List.of(SpectrumFile.ALL)
            : List.copyOf(cohorts.values()),
        cohorts.keySet().stream().map(name -> requireNonNull(suffixes.get(name))).toList(),
        List.of(),
        List.of(),
        mixed ? limited(cohorts.keySet(), file.path()) : List.of(),
        List.of());
  }

  private static ColumnGroups ownGroups(
      VariantFile file, Grouping grouping, List<Warning> warnings) {
    for (String column :
        List.of(grouping.column(), grouping.columns().sample(), grouping.columns().status())) {
      if (!column.isEmpty()) {
        throw new BadInputException(
            "there is no sample sheet to find the column "
                + Words.quote(column)
                + " in; give --samples, or pilot.samples in a study");
      }
    }
    boolean binary = grouping.statusCoding().equals("binary");
    Statuses statuses =
        new Statuses(List.of(), binary ? "binary" : "plink", file.path(), new ArrayList<>());
    // As in PLINK, any other number means that the trait is quantitative.
    Predicate<String> coded = value -> Statuses.isStatus(value) || Statuses.isUnknown(value);
    Set<String> values = new LinkedHashSet<>();
    boolean hasStatus =
        !grouping.ignoresStatus()
            && file.statuses().stream().allMatch(value -> !values.add(value) || coded.test(value))
            && values.stream()
                .anyMatch(value -> !Statuses.isUnknown(value) && (binary || !value.equals("0")));
    List<String> labels = List.of(SpectrumFile.ALL, Arm.CASES.label(), Arm.CONTROLS.label());
    Map<String, Integer> byValue = new HashMap<>();
    ColumnGroups groups = new ColumnGroups(labels, file.samples().size());
    BitSet repeats = Names.of(file.samples()).repeats();
    for (int column = repeats.nextClearBit(0);
        column < file.samples().size();
        column = repeats.nextClearBit(column + 1)) {
      groups.set(
          column,
          !hasStatus
              ? 0
              : byValue.computeIfAbsent(
                  file.statuses().get(column),
                  value ->
                      labels.indexOf(
                          statuses.cohort(
                              value, problem -> BadInputException.at(file.path(), problem)))));
    }
    if (hasStatus
        && grouping.statusCoding().isEmpty()
        && values.stream()
            .map(Statuses::code)
            .filter(code -> code >= 0)
            .collect(Collectors.toSet())
            .equals(Set.of(0, 1))) {
      warnings.add(
          new Warning(
              "status-coding",
              Storage.nameOf(file.path())
                  + " has the statuses 0 and 1, and no 2. As in PLINK, 1 was read as a control and"
                  + " 0 as unknown. If 1 is a case, set --status-coding, or pilot.status_coding in"
                  + " a study, to binary."));
    }
    if (!file.statusDoubt(hasStatus).isEmpty() && !grouping.ignoresStatus()) {
      warnings.add(
          SheetLayout.choice(
              file.path(),
              "in its psam "
                  + file.statusDoubt(hasStatus)
                  + ". To choose, give the psam as the sample sheet."));
    }
    SampleMatch.leftOut(
        "samples-without-status",
        SampleMatch.at(
            file.samples(),
            IntStream.range(0, file.samples().size())
                .filter(column -> !groups.has(column) && !repeats.get(column))
                .toArray()),
        "have no status in the fam or psam",
        warnings);
    return groups;
  }

  /** The person in each of a file's columns, or −1. Every file must hold every person, once. */
  public int[] personByColumn(VariantFile file) {
    int[] persons =
        people.equals(file.samples())
            ? IntStream.range(0, people.size()).toArray()
            : file.samples().stream().mapToInt(Names.of(people)::indexOf).toArray();
    BitSet seen = new BitSet();
    Names repeated = new Names();
    for (int person : persons) {
      if (person >= 0 && seen.get(person)) {
        repeated.intern(people.get(person));
      } else if (person >= 0) {
        seen.set(person);
      }
    }
    if (!repeated.isEmpty()) {
      throw BadInputException.at(
          file.path(),
          "these samples have more than one column: "
              + Words.list(repeated)
              + "; rename or remove the repeats");
    }
    List<String> absent =
        SampleMatch.at(
            people,
            IntStream.range(0, people.size()).filter(person -> !seen.get(person)).toArray());
    if (!absent.isEmpty()) {
      throw BadInputException.at(
          file.path(),
          "it lacks samples that the first file has: "
              + Words.list(absent)
              + "; the files of one pilot must hold the same people, so merge them, or list them as"
              + " stages");
    }
    return persons;
  }
}
