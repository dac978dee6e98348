package dev.rvplan.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rvplan.common.Computed;
import dev.rvplan.io.Storage;
import dev.rvplan.model.BetaProcess;
import dev.rvplan.testing.Pilots;
import dev.rvplan.testing.Scenarios;
import dev.rvplan.testing.Shared;
import dev.rvplan.testing.Shell;
import dev.rvplan.testing.Vcf;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The packaged program, as users and schedulers start it. */
@Execution(ExecutionMode.CONCURRENT)
class LauncherIT {
  static final Path HOME = Path.of("").toAbsolutePath();
  static final Path LAUNCHER = HOME.resolve("rvplan");

  @TempDir Path folder;

  private ProcessBuilder here(Object... command) {
    return Shell.builder(command).directory(folder.toFile());
  }

  /** The contents of a page's fenced blocks in one language. */
  static List<String> blocks(String page, String language) throws IOException {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(Files.readString(HOME.resolve(page)))
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"README.md", "docs/tutorial.md"})
  void theCommandsThatTheManualShowsWork(String page) throws IOException {
    for (String name : List.of("rvplan", "pipelines", "test-data")) {
      Files.createSymbolicLink(folder.resolve(name), HOME.resolve(name));
    }
    for (String name : List.of("pilot.vcf.gz", "samples.tsv")) {
      Files.copy(HOME.resolve("test-data/example/" + name), folder.resolve(name));
    }
    // The command that runs the tests is the one that is running now.
    String script = String.join("", blocks(page, "sh")).replaceAll("(?m)^mvn verify.*$", "");
    // In place of a download, a few genes in the layout of gnomAD's table.
    script =
        "curl() { printf 'gene\\tobs_lof\\tobs_mis\\n"
            + "A\\t9\\t200\\n"
            + "B\\t30\\t500\\n"
            + "' | gzip > \"$2\"; }\n"
            + script;
    assertThat(Shell.run(here("bash", "-euo", "pipefail", "-c", script)).ok()).contains("Report: ");
  }

  @Test
  void aFileSystemCanBeAddedToTheClassPath() {
    ProcessBuilder command = here(LAUNCHER, "spectrum", "store://bucket/absent.vcf");
    assertThat(Shell.run(command).refusal()).contains("no file system for store://");
    command.environment().put("RVPLAN_CLASSPATH", HOME.resolve("target/test-classes").toString());
    assertThat(Shell.run(command).refusal()).contains("no such file");
  }

  @Test
  void aSheetJustUnderItsLimitIsReadInASmallHeap() throws IOException {
    Path sheet =
        Files.write(
            folder.resolve("sheet.tsv"),
            new Computed<>(
                6_200_000, row -> row == 0 ? "sample\tstatus" : "s" + row + "\t" + row % 2));
    assertThat(Files.size(sheet)).isBetween(63L << 20, 64L << 20);
    ProcessBuilder command =
        here(
            LAUNCHER,
            "spectrum",
            Vcf.of(2).snv(1, "0/1 1/1").write(folder.resolve("p.vcf")),
            "--samples",
            sheet);
    command.environment().put("JAVA_OPTS", "-Xmx512m");
    assertThat(Shell.run(command).ok()).contains("cases\t2\t1\t1", "controls\t2\t2\t1");
  }

  @Test
  void aRealVcfAndItsPanelBecomeAReportInTwoCommandsWithoutNoise() {
    Shell.run(
            here(
                LAUNCHER,
                "init",
                Shared.data("1kg-regions.vcf.bgz"),
                "--samples",
                Shared.data("1kg-panel.tsv")))
        .ok();
    Shell.Result run = Shell.run(here(LAUNCHER, "run", "study.yaml", "--quiet"));
    assertThat(run.ok()).startsWith("Sequence ");
    assertThat(run.err().lines()).allMatch(line -> line.startsWith("warning ["));
    assertThat(folder.resolve("results/study/report.html")).isNotEmptyFile();
  }

  @Test
  void theJarAloneGivesOneResultOnEveryInstalledJava() throws IOException {
    Path jar = Files.copy(HOME.resolve("target/rvplan.jar"), folder.resolve("a copy.jar"));
    Path study = HOME.resolve("pipelines/example.yaml");
    JsonNode expected = Examples.result("example", folder.resolve("here")).get("design");
    Set<String> javas =
        Storage.match(Path.of(System.getProperty("java.home")).getParent() + "/*/bin/java").stream()
            .map(java -> Storage.identity(java.path()))
            .filter(
                java ->
                    Shell.run(java, "-version")
                        .err()
                        .matches("(?s).*version \"(1[7-9]|[2-9]\\d).*"))
            .collect(Collectors.toSet());
    assertThat(javas)
        .isNotEmpty()
        .allSatisfy(
            java -> {
              Shell.run(
                      here(
                          java,
                          "-XX:TieredStopAtLevel=1",
                          "-jar",
                          jar,
                          "run",
                          study,
                          "--force",
                          "--out",
                          "out"))
                  .ok();
              JsonNode design = Rvplan.read(folder.resolve("out")).get("design");
              assertThat(design.get("cases")).isEqualTo(expected.get("cases"));
              assertThat(design.get("power").asDouble())
                  .isCloseTo(expected.get("power").asDouble(), within(1e-6));
            });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\\n1\\t1\\t.\\tA\\tC\\t.\\t.\\t|A|limit of 16 MiB",
        "\\t|\\ts|limit of 5,000,000 samples",
        "\\t|s|limit of 4,096 bytes"
      })
  void inputPastALimitIsRefusedUnderASmallHeap(String start, String repeated, String message)
      throws IOException {
    try (OutputStream out =
        new GZIPOutputStream(Files.newOutputStream(folder.resolve("huge.vcf.gz")))) {
      out.write((Vcf.of(1).text().stripTrailing() + start.translateEscapes()).getBytes(UTF_8));
      byte[] chunk = repeated.translateEscapes().repeat(1 << 20).getBytes(UTF_8);
      for (int i = 0; i < 150; i++) {
        out.write(chunk);
      }
    }
    ProcessBuilder command = here(LAUNCHER, "spectrum", "huge.vcf.gz");
    command.environment().put("JAVA_OPTS", "-Xmx128m");
    assertThat(Shell.run(command).refusal()).contains(message);
  }

  @Test
  void moreGenesThanASmallHeapHoldsAreRefused() throws IOException {
    Files.write(
        folder.resolve("genes.tsv"),
        new Computed<>(130_000, row -> row == 0 ? "gene\tfrequency" : "G" + row + "\t0.001"));
    Files.writeString(
        folder.resolve("study.yaml"),
        "reference: genes.tsv\n"
            + "effect: {odds_ratio: 3}\n"
            + "design: {cases: 900, controls: 900, depth: 60}\n");
    ProcessBuilder command = here(LAUNCHER, "run", "study.yaml");
    command.environment().merge("JAVA_OPTS", " -Xmx512m", String::concat);
    assertThat(Shell.run(command).refusal()).contains("genes.tsv passes the limit of", "-Xmx");
  }

  @Test
  void javaOptionsReachJava() {
    ProcessBuilder command = here(LAUNCHER, "--version");
    command.environment().put("JAVA_OPTS", "-Xmx77m -XX:+UseSerialGC -XX:+PrintCommandLineFlags");
    assertThat(Shell.run(command).ok()).contains("MaxHeapSize=" + (77 << 20), "rvplan 0.");
  }

  private String template(String name) throws IOException {
    Files.copy(
        HOME.resolve("pipelines/prior.yaml"),
        folder.resolve("study.yaml"),
        StandardCopyOption.REPLACE_EXISTING);
    return Files.readString(HOME.resolve("pipelines/schedule/" + name))
        .replace(
            "/opt/rvplan/rvplan",
            Files.createSymbolicLink(folder.resolve("link-" + name), LAUNCHER).toString())
        .replace("/srv/study", folder.toString());
  }

  private void runAsASchedulerWould(String script) {
    ProcessBuilder job = here("/bin/sh", "-c", script);
    job.environment().keySet().retainAll(Set.of("PATH", "HOME", "JAVA_HOME"));
    Shell.Result result = Shell.run(job);
    result.ok();
    assertThat(result.err()).isEmpty();
    assertThat(folder.resolve("results/result.json")).isNotEmptyFile();
  }

  @Test
  void theCronLineRuns() throws IOException {
    runAsASchedulerWould(template("crontab").replace("30 2 * * * ", ""));
  }

  @Test
  void theSystemdUnitsAreValidAndTheirCommandRuns() throws IOException {
    String service = template("rvplan.service");
    runAsASchedulerWould(service.substring(service.indexOf("ExecStart=") + "ExecStart=".length()));
    Shell.assumeInstalled("systemd-analyze");
    Shell.run(
            "systemd-analyze",
            "verify",
            Files.writeString(folder.resolve("rvplan.service"), service),
            Files.writeString(folder.resolve("rvplan.timer"), template("rvplan.timer")))
        .ok();
  }

  @Test
  void theSnakefileRunsOnceUntilAStageArrives() throws IOException {
    Shell.assumeInstalled("snakemake");
    Files.writeString(
        folder.resolve("study.yaml"),
        Files.readString(HOME.resolve("pipelines/stages.yaml"))
            .replace("../test-data", HOME + "/test-data"));
    ProcessBuilder snakemake =
        here(
            "snakemake",
            "--snakefile",
            HOME.resolve("pipelines/schedule/Snakefile"),
            "--cores",
            "1");
    assertThat(Shell.run(snakemake).ok()).contains("Next, sequence");
    assertThat(Shell.run(snakemake).err()).contains("Nothing to be done");
    Path source =
        Path.of(
            Pilots.simulate(
                    folder.resolve("incoming/2"),
                    Scenarios.effect(new BetaProcess(12, 6, 0.55), 1.3, 1, 0),
                    150,
                    150,
                    0.9,
                    2)
                .files()
                .get(0));
    Files.move(source, source.resolveSibling("calls.vcf.gz"));
    assertThat(Shell.run(snakemake).ok()).contains("all planned stages are in");
  }
}
