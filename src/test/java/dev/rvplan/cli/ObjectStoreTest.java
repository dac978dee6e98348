package dev.rvplan.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rvplan.ingest.PilotSource;
import dev.rvplan.io.Storage;
import dev.rvplan.testing.Exomes;
import dev.rvplan.testing.ObjectStore;
import dev.rvplan.testing.Pilots;
import dev.rvplan.testing.Shell;
import dev.rvplan.testing.Vcf;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Pilots and results in an object store, which is a stand-in inside this process. */
class ObjectStoreTest {
  private static final String STUDY =
      "model: {resamples: 0, effect: {odds_ratio: 2}}\n"
          + "design: {cases: 99, controls: 99, depth: 50}\n";

  @TempDir Path folder;

  @AfterEach
  void empty() {
    ObjectStore.clear();
  }

  private static String upload(Path file) throws IOException {
    return ObjectStore.put("store://bucket/data/" + file.getFileName(), Files.readAllBytes(file));
  }

  private static String study(String pilot) {
    return ObjectStore.put(
        "store://bucket/studies/s.yaml",
        ("pilot: {genotypes: '../data/" + pilot + "'}\n" + STUDY).getBytes(StandardCharsets.UTF_8));
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.vcf", "b.vcf.gz", "c.vcf.gz", "d.bcf", "p.bed", "p.pgen"})
  void everyFormatCountsAsItDoesOnDisk(String name) throws IOException {
    Shell.assumeInstalled("plink2", "bcftools");
    Vcf vcf = Vcf.random(1, 70, 400, false);
    Path plain = vcf.write(folder.resolve("a.vcf"));
    vcf.writeBgzf(folder.resolve("b.vcf.gz"), 3000);
    vcf.writeGzip(folder.resolve("c.vcf.gz"), 3000);
    Shell.run("bcftools", "view", "-Ob", "-o", folder.resolve("d.bcf"), plain).ok();
    Shell.run("plink2", "--vcf", plain, "--make-bed", "--out", folder.resolve("p")).ok();
    Shell.run("plink2", "--vcf", plain, "--make-pgen", "vzs", "--out", folder.resolve("p")).ok();
    for (Storage.Entry file : Storage.match(folder + "/*")) {
      upload(Path.of(file.path()));
    }
    assertThat(Pilots.count(PilotSource.of(List.of("store://bucket/data/" + name)), 777))
        .isEqualTo(Pilots.count(plain));
  }

  @Test
  void aRunFetchesALargeFileLittleMoreThanOnce() throws IOException {
    Vcf vcf = Vcf.of(5000);
    IntStream.rangeClosed(1, 3600)
        .forEach(site -> vcf.snv(site, "0/0 ".repeat(site) + "0/1" + " 0/0".repeat(4999 - site)));
    String url =
        ObjectStore.put(
            "store://bucket/data/large.vcf", vcf.text().getBytes(StandardCharsets.UTF_8));
    assertThat(Rvplan.run("run", study("large.vcf"), "--out", "store://bucket/out/").ok())
        .contains("3,600 variants");
    assertThat(ObjectStore.fetched(url)).isBetween(1.0, 1.2);
  }

  @Test
  void stagesAreStoredAndAFailedRunLeavesTheLastResultAlone() throws IOException {
    upload(Exomes.genotypes(1, 90, 0, 40).write(folder.resolve("stage1.vcf")));
    String study = study("stage{stage}.vcf");
    Rvplan.run("run", study, "--out", "store://bucket/out").ok();
    List<String> before = ObjectStore.list("store://bucket/out/");
    assertThat(before)
        .contains("store://bucket/out/report.html", "store://bucket/out/history/000001/run.json");
    Vcf second = Exomes.genotypes(1, 90, 40, 90);
    ObjectStore.put(
        "store://bucket/data/stage2.vcf",
        (second.text() + "1\t5\n").getBytes(StandardCharsets.UTF_8));
    ObjectStore.put("store://bucket/out/.result.json." + UUID.randomUUID() + ".part", new byte[1]);
    ObjectStore.put("store://bucket/out/stages/" + "a".repeat(20) + "/block-00.bin", new byte[1]);
    assertThat(Rvplan.run("run", study, "--out", "store://bucket/out").refusal())
        .contains("store://bucket/data/stage2.vcf");
    assertThat(ObjectStore.list("store://bucket/out/")).isEqualTo(before);
    upload(second.write(folder.resolve("stage2.vcf")));
    assertThat(Rvplan.run("run", study, "--out", "store://bucket/out").err())
        .contains("Reading 1 of 2 stages");
    assertThat(Rvplan.run("history", "store://bucket/out").ok()).contains("Run 2");
  }

  @Test
  void aFileUrlIsItsPath() throws IOException {
    Path spaced = Files.createDirectory(folder.resolve("a b+c"));
    Path study =
        Files.writeString(
            spaced.resolve("s.yaml"),
            "pilot: {genotypes: '"
                + Exomes.genotypes(1, 40, 0, 40).write(spaced.resolve("p.vcf")).toUri()
                + "'}\n"
                + STUDY);
    Rvplan.run("run", study.toUri(), "--out", spaced.resolve("out").toUri()).ok();
    assertThat(Rvplan.read(spaced.resolve("out")).at("/pilot/controls/people").asInt())
        .isEqualTo(40);
    assertThat(Path.of("file:")).doesNotExist();
  }

  @Test
  void aSchemeWithoutAFileSystemSaysHowToAddOne() {
    assertThat(Rvplan.run("spectrum", "nowhere://bucket/p.vcf").refusal())
        .contains("nowhere://bucket/p.vcf", "RVPLAN_CLASSPATH");
  }
}
