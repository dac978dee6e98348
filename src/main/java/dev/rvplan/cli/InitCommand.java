package dev.rvplan.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.github.mustachejava.DefaultMustacheFactory;
import dev.rvplan.common.BadInputException;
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
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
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

  @Option(names = "--samples", paramLabel = "SHEET", order = 1, description = "The sample sheet.")
  private String sheet = "";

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
      description = "The group that is the controls. Default: the largest.")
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
    String groupBy = column.isEmpty() && !sheet.isEmpty() ? populationColumn() : column;
    Grouping grouping =
        new Grouping(
            sheet.isEmpty() ? "" : Storage.absolute(sheet), groupBy, "", "", "", List.of());
    Map<String, Integer> groups = sizes(open(grouping));
    boolean hasArms = groupBy.isEmpty() && groups.containsKey(Arm.CONTROLS.label());
    String reference =
        controls.isEmpty() && !hasArms && (groups.size() > 1 || !groupBy.isEmpty())
            ? groups.entrySet().stream()
                .filter(group -> !group.getKey().equalsIgnoreCase(cases))
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse("")
            : controls;
    PilotFiles pilot = open(grouping.withArms(cases, reference));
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
            sheet.isEmpty() ? "" : path(sheet),
            "column",
            yaml(groupBy),
            "cases",
            yaml(cases),
            "controls",
            yaml(reference),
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
            + (reference.isEmpty() ? "" : ", with " + Words.quote(reference) + " as the controls")
            + ".");
    console.line(
        "Put in your prices and budget"
            + (paired ? "" : ", and the effect to plan for")
            + "; then run it with: rvplan run "
            + (out.matches("[\\w./-]+") ? out : "'" + out.replace("'", "'\\''") + "'"));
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

  /**
   * Nothing if the sheet has a status; else the column of populations that has the fewest, or any
   * of groups.
   */
  private String populationColumn() {
    Map<String, Set<String>> columns = SampleSheet.columns(Storage.absolute(sheet));
    if (columns.keySet().stream().anyMatch(SampleSheet::isStatusColumn)) {
      return "";
    }
    return columns.entrySet().stream()
        .filter(
            each ->
                each.getValue().size() <= MOST_GROUPS
                    && each.getKey().matches("(?i).*(pop|ancestr|ethnic).*"))
        .min(Comparator.comparingInt(each -> each.getValue().size()))
        .map(Map.Entry::getKey)
        .orElse("");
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
