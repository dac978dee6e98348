package dev.rvplan.ingest.samples;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.model.Arm;
import java.io.Serializable;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * How a pilot's people or populations become cohorts. An empty string means not given.
 *
 * @param sheet the sample sheet
 * @param columns its columns of names and of statuses
 * @param column the sheet's column to group by, in place of its status
 * @param statusCoding {@code binary} for 1/0, {@code plink} for 2/1, or {@link #NO_STATUS}
 * @param cases the group, population or cohort that is the cases
 * @param controls the one that is the controls
 * @param populations the suffixes of the AC and AN keys to read from a sites-only VCF
 * @param ancestry the sheet's column of ancestries, or a sites-only VCF's populations; may be empty
 */
public record Grouping(
    String sheet,
    Columns columns,
    String column,
    String statusCoding,
    String cases,
    String controls,
    List<String> populations,
    List<String> ancestry)
    implements Serializable {
  public static final Grouping NONE =
      new Grouping("", Columns.USUAL, "", "", "", "", List.of(), List.of());

  /** The coding under which everyone in the sheet is the population, whatever else it says. */
  public static final String NO_STATUS = "none";

  /** The names of two of a sheet's columns. An empty one is found by its usual names. */
  public record Columns(String sample, String status) implements Serializable {
    public static final Columns USUAL = new Columns("", "");
  }

  public Grouping {
    populations = List.copyOf(populations);
    if (!column.isEmpty() && !columns.status().isEmpty()) {
      throw new BadInputException(
          "--group-by and --status-column (pilot.group_by and pilot.status_column in a study) both"
              + " say how to group the samples; keep one");
    }
  }

  public Grouping withSheet(String path) {
    return new Grouping(
        path, columns, column, statusCoding, cases, controls, populations, ancestry);
  }

  public Grouping withColumn(String name) {
    return new Grouping(sheet, columns, name, statusCoding, cases, controls, populations, ancestry);
  }

  public Grouping withArms(String casesGroup, String controlsGroup) {
    return new Grouping(
        sheet, columns, column, statusCoding, casesGroup, controlsGroup, populations, ancestry);
  }

  public Grouping withAncestry(List<String> names) {
    return new Grouping(sheet, columns, column, statusCoding, cases, controls, populations, names);
  }

  /** The grouping that makes a cohort of each of a sheet's ancestries. */
  Grouping byAncestry() {
    if (sheet.isEmpty() || ancestry.size() > 1) {
      throw new BadInputException(
          "with genotypes, the ancestry is one column of the sample sheet, but "
              + (sheet.isEmpty() ? "there is no sheet" : Words.list(ancestry) + " are named")
              + "; give pilot.samples, and that column as pilot.ancestry");
    }
    return NONE.withSheet(sheet)
        .withColumns(new Columns(columns.sample(), ""))
        .withColumn(ancestry.get(0));
  }

  Grouping withoutStatus() {
    return new Grouping(sheet, columns, column, NO_STATUS, cases, controls, populations, ancestry);
  }

  private Grouping withColumns(Columns other) {
    return new Grouping(sheet, other, column, statusCoding, cases, controls, populations, ancestry);
  }

  /** The arm of each group whose name is a status. */
  public Map<String, Arm> codedArms(Collection<String> groups, List<Warning> warnings) {
    Map<String, Arm> arms = new LinkedHashMap<>();
    Statuses statuses =
        new Statuses(
            Statuses.areStatuses(groups) ? List.copyOf(groups) : List.of(),
            statusCoding,
            sheet,
            warnings);
    groups.stream()
        .filter(group -> isStatusAmong(groups, group))
        .forEach(group -> statuses.arm(group).ifPresent(arm -> arms.put(group, arm)));
    return arms;
  }

  private static boolean isStatusAmong(Collection<String> groups, String group) {
    return Statuses.namesArm(group) || Statuses.areStatuses(groups);
  }

  boolean ignoresStatus() {
    return statusCoding.equals(NO_STATUS);
  }

  boolean choosesArms() {
    return !cases.isEmpty() || !controls.isEmpty();
  }

  /**
   * The cohort that each of the groups in use becomes, cases first and controls next.
   *
   * @param place the file that the groups are from
   */
  public Map<String, String> cohorts(Collection<String> groups, String place) {
    Map<String, String> cohorts = new LinkedHashMap<>();
    for (Arm arm : Arm.values()) {
      String wanted = arm.of(cases, controls);
      Optional<String> found =
          groups.stream()
              .filter(
                  group ->
                      choosesArms()
                          ? group.equalsIgnoreCase(wanted)
                          : Statuses.named(group).equals(Optional.of(arm))
                              && isStatusAmong(groups, group))
              .findFirst();
      if (!wanted.isEmpty() && found.isEmpty()) {
        throw BadInputException.at(
            place,
            "pilot."
                + arm.label()
                + " names "
                + Words.quote(wanted)
                + ", which is not there; choose from "
                + Words.list(groups));
      }
      // The values of a column keep their own names unless the user says which arm each is.
      if (found.isPresent()
          && (choosesArms() || column.isEmpty())
          && cohorts.put(found.get(), arm.label()) != null) {
        throw new BadInputException(
            "pilot.cases and pilot.controls both name "
                + Words.quote(wanted)
                + "; name two different groups");
      }
    }
    if (!choosesArms()) {
      groups.forEach(group -> cohorts.putIfAbsent(group, group));
    }
    return cohorts;
  }
}
