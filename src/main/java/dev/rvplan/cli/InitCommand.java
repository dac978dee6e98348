package dev.rvplan.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.github.mustachejava.DefaultMustacheFactory;
import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.formats.SpectrumFile;
import dev.rvplan.ingest.CountingRules;
import dev.rvplan.ingest.Grouping;
import dev.rvplan.ingest.PilotFiles;
import dev.rvplan.ingest.PilotSource;
import dev.rvplan.ingest.SampleSheet;
import dev.rvplan.ingest.Tally;
import dev.rvplan.io.Resources;
import dev.rvplan.io.Storage;
import dev.rvplan.model.Arm;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code rvplan init}. */
@Command(
    name = "init",
    description = "Write a commented study file for a pilot, to edit and run.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  rvplan init pilot.vcf.gz --samples samples.tsv",
      "  rvplan init 1kg.vcf.gz --samples panel.tsv --group-by super_pop --controls EUR"
    })
final class InitCommand implements Callable<Integer> {
  private static final int MOST_GROUPS = 50;

  @Parameters(arity = "1..*", paramLabel = "GENOTYPES", description = "The pilot's files or globs.")
  private List<String> files = new ArrayList<>();

  @Mixin private final SheetOptions sheet = new SheetOptions();

  @Option(
      names = "--group-by",
      paramLabel = "COLUMN",
      order = 2,
      description =
          "The sheet's column of groups. Default: its status, or else a column of populations.")
  private String column = "";

  @Option(
      names = "--cases",
      paramLabel = "GROUP",
      order = 3,
      description = "The group that is the cases.")
  private String cases = "";

  @Option(
      names = "--controls",
      paramLabel = "GROUP",
      order = 4,
      description =
          "The group that is the controls. Default: as the values say, or else the largest.")
  private String controls = "";

  @Option(
      names = "--draws",
      paramLabel = "N",
      order = 5,
      description = "The chromosomes behind a bare histogram.")
  private int draws;

  @Option(
      names = {"-o", "--out"},
      paramLabel = "FILE",
      order = 6,
      description = "The file to write, which must not exist. Default study.yaml.")
  private String out = "study.yaml";

  @Mixin private final Console console;

  InitCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    if (Storage.find(out).isPresent()) {
      throw BadInputException.at(out, "the file exists; remove it, or name another with --out");
    }
    Grouping given = sheet.grouping(column, List.of());
    Grouping unarmed =
        column.isEmpty() && !given.sheet().isEmpty()
            ? given.withColumn(SampleSheet.populationColumn(given))
            : given;
    Map<String, Integer> groups = sizes(open(unarmed));
    List<Warning> warnings = new ArrayList<>();
    Grouping grouping = withArms(unarmed, groups, warnings);
    PilotFiles pilot = open(grouping);
    warnings.addAll(pilot.warnings());
    Map<String, Integer> sizes = sizes(pilot);
    boolean paired =
        sizes.containsKey(Arm.CASES.label()) && sizes.containsKey(Arm.CONTROLS.label());
    Map<String, Object> values =
        new HashMap<>(
            Map.of(
                "name",
                yaml(Storage.nameOf(out).replaceFirst("\\.ya?ml$", "")),
                "key",
                pilot.hasRecords() ? "genotypes" : "spectra",
                "files",
                files.size() == 1
                    ? path(files.get(0))
                    : files.stream().map(this::path).collect(Collectors.joining(", ", "[", "]")),
                "paired",
                paired,
                "found",
                Words.printable(describe(sizes)),
                "groups",
                Words.printable(describe(groups)),
                "budget",
                String.valueOf(
                    30L
                        * 5
                        * Math.max(200, sizes.values().stream().mapToInt(size -> size).sum()))));
    Map.of(
            "samples",
            sheet.path().isEmpty() ? "" : path(sheet.path()),
            "sampleColumn",
            yaml(grouping.columns().sample()),
            "statusColumn",
            yaml(grouping.columns().status()),
            "coding",
            grouping.statusCoding(),
            "column",
            yaml(grouping.column()),
            "cases",
            yaml(grouping.cases()),
            "controls",
            yaml(grouping.controls()),
            "draws",
            draws == 0 ? "" : String.valueOf(draws))
        .forEach((key, value) -> values.put(key, value.isEmpty() ? List.of() : List.of(value)));
    String text =
        new DefaultMustacheFactory()
            .compile(new StringReader(Resources.text("/dev/rvplan/cli/study.mustache")), "study")
            .execute(new StringWriter(), values)
            .toString();
    try {
      Storage.write(Storage.absolute(out), stream -> stream.write(text.getBytes(UTF_8)));
    } catch (IOException e) {
      throw BadInputException.at(
          out, "cannot be written (" + e.getMessage() + "); name another file with --out");
    }
    console.line(
        "Wrote "
            + out
            + " for a pilot of "
            + describe(sizes)
            + Arrays.stream(Arm.values())
                .filter(arm -> !arm.of(grouping.cases(), grouping.controls()).isEmpty())
                .map(
                    arm ->
                        Words.quote(arm.of(grouping.cases(), grouping.controls()))
                            + " as the "
                            + arm.label())
                .reduce((first, second) -> first + " and " + second)
                .map(arms -> ", with " + arms)
                .orElse("")
            + ".");
    console.line(
        "Put in your prices and budget"
            + (paired ? "" : ", and the effect to plan for")
            + "; then run it with: rvplan run "
            + (out.matches("[\\w./-]+") ? out : "'" + out.replace("'", "'\\''") + "'"));
    console.warn(warnings);
    return 0;
  }

  private PilotFiles open(Grouping grouping) {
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
  private Grouping withArms(
      Grouping grouping, Map<String, Integer> groups, List<Warning> warnings) {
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
                    + (each.getKey().equals(SpectrumFile.ALL) ? "people" : each.getKey()))
        .collect(Collectors.joining(", "));
  }

  /** A path that was given relative stays relative, as seen from the study file. */
  private String path(String given) {
    boolean relative =
        Storage.isLocal(given) && Storage.isLocal(out) && !Path.of(given).isAbsolute();
    return yaml(
        relative
            ? Path.of(Storage.folderOf(out)).relativize(Path.of(Storage.absolute(given))).toString()
            : Storage.absolute(given));
  }

  /** A JSON string is a YAML string too, whatever it holds. */
  private static String yaml(String text) {
    return text.isEmpty() || (text.matches("[\\w./][\\w./-]*") && !text.equalsIgnoreCase("null"))
        ? text
        : JsonNodeFactory.instance.textNode(text).toString();
  }
}
