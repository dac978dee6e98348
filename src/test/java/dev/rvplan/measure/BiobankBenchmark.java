package dev.rvplan.measure;

import dev.rvplan.cli.Rvplan;
import dev.rvplan.common.Words;
import dev.rvplan.io.Storage;
import dev.rvplan.io.TextFile;
import dev.rvplan.testing.LocalCluster;
import dev.rvplan.testing.ObjectStore;
import dev.rvplan.testing.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Biobank formats, width and a cluster. */
final class BiobankBenchmark {
  private static final int PEOPLE = 500_000;
  private static final String REST =
      "effect: {odds_ratio: 2}\n"
          + "calling: {preset: exome}\n"
          + "cost: {per_sample: 50, per_depth: 1.5}\n"
          + "design: {budget: 2.0e6, depth: {min: 10, max: 60, step: 5}}\n";

  private BiobankBenchmark() {}

  private static Path converted(String target, Object... command) {
    Path file = Race.WORK.resolve(target);
    if (!Files.exists(file)) {
      Shell.run(command).ok();
    }
    return file;
  }

  static void formats(Findings findings) throws IOException {
    Path vcf = BigFiles.tiles(60);
    Path pgen =
        converted(
            "tiles.pgen",
            "plink2",
            "--vcf",
            vcf,
            "--allow-extra-chr",
            "--make-pgen",
            "--freq",
            "counts",
            "--out",
            Race.WORK.resolve("tiles"));
    Path bcf =
        converted(
            "tiles.bcf", "bcftools", "view", "-Ob1", "-o", Race.WORK.resolve("tiles.bcf"), vcf);
    long different =
        Stream.of(vcf, pgen, bcf, Race.WORK.resolve("tiles.acount"))
            .map(file -> Shell.run(Race.rvplan("-Xmx512m", "spectrum", file)).ok())
            .distinct()
            .count();
    findings.target(
        "VCF, pgen, BCF and plink2's counts give one spectrum", different, different == 1);
    Race race =
        new Race()
            .add("bgzip -dc", ReadingBenchmark.decompress(vcf))
            .add("an empty pipeline", RunBenchmark.empty())
            .add("VCF", Race.rvplan("-Xmx512m", "spectrum", vcf))
            .add("pgen", Race.rvplan("-Xmx512m", "spectrum", pgen))
            .add("BCF", Race.rvplan("-Xmx512m", "spectrum", bcf))
            .run(findings, 5);
    Map.of("VCF", 1.0, "pgen", 1 / 3.0)
        .forEach(
            (name, most) -> {
              double ratio =
                  (race.seconds(name) - race.seconds("an empty pipeline"))
                      / race.seconds("bgzip -dc");
              findings.target(
                  "beyond an empty pipeline, "
                      + name
                      + " takes at most "
                      + Words.rough(most)
                      + " of the time of bgzip -dc",
                  ratio,
                  ratio <= most);
            });
    findings.table("In an object store", "Megabytes", "Fetched, over its size");
    for (String table : List.of("tiles.pvar", "tiles.psam")) {
      upload(Race.WORK.resolve(table));
    }
    for (Path file : List.of(vcf, bcf, pgen)) {
      String url = upload(file);
      Rvplan.run("spectrum", url).ok();
      findings.row(file.getFileName(), Files.size(file) / 1e6, ObjectStore.fetched(url));
      findings.target(
          file.getFileName() + " is fetched at most 1.2 times",
          ObjectStore.fetched(url),
          ObjectStore.fetched(url) <= 1.2);
    }
    findings.row(
        "tiles.pvar",
        Files.size(Race.WORK.resolve("tiles.pvar")) / 1e6,
        ObjectStore.fetched("store://bucket/tiles.pvar"));
  }

  private static String upload(Path file) throws IOException {
    return ObjectStore.put("store://bucket/" + file.getFileName(), Files.readAllBytes(file));
  }

  private static ProcessBuilder study(String heap, String genotypes, String more, Object... flags)
      throws IOException {
    Path study =
        Race.write(
            Path.of(genotypes).getFileName() + (more.isEmpty() ? "" : "-masks") + ".yaml",
            "pilot: {genotypes: '" + genotypes + "'}\n" + REST + more);
    return Race.rvplan(
        heap,
        Stream.concat(Stream.of("run", study, "--force", "--out", study + ".out"), Stream.of(flags))
            .toArray());
  }

  static void width(Findings findings) throws IOException {
    Path prefix = WideFiles.fileset(PEOPLE, 3000);
    Path bed =
        converted(
            "wide.bed",
            "plink2",
            "--pfile",
            prefix,
            "--make-bed",
            "--out",
            Race.WORK.resolve("wide"));
    Race race =
        new Race()
            .add("the example", RunBenchmark.run("pipelines/example.yaml"))
            .add("500,000 people at 3,000 sites, bed", study("-Xmx1g", bed.toString(), ""))
            .add("the same as pgen", study("-Xmx1g", prefix + ".pgen", ""))
            .add(
                "ten times the people",
                study("-Xmx1g", WideFiles.fileset(10 * PEOPLE, 3000) + ".pgen", ""))
            .add(
                "ten times the sites",
                study("-Xmx1g", WideFiles.fileset(PEOPLE, 30_000) + ".pgen", ""))
            .add(
                "a million sites",
                study("-Xmx1g", WideFiles.fileset(PEOPLE, 1_000_000) + ".pgen", ""))
            .run(findings, 3);
    race.atMost(findings, "500,000 people at 3,000 sites, bed", 3, "the example");
    race.atMost(findings, "ten times the people", 10, "the same as pgen");
    race.atMost(findings, "ten times the sites", 10, "the same as pgen");
    findings.table("Sites", "Least heap that works, in steps of 32 MB");
    int[] heaps = {32, 32};
    for (int index = 0; index < heaps.length; index++) {
      int sites = index == 0 ? 3000 : 30_000;
      do {
        heaps[index] += 32;
      } while (heaps[index] < 1024
          && Shell.run(
                      study(
                          "-XX:+ExitOnOutOfMemoryError -Xmx" + heaps[index] + "m",
                          WideFiles.fileset(PEOPLE, sites) + ".pgen",
                          ""))
                  .status()
              != 0);
      findings.row(sites, heaps[index]);
    }
    findings.target("ten times the sites need no more heap", heaps[1], heaps[1] <= heaps[0]);
  }

  /** An exome of 20,000 genes in two masks, on two TaskManagers. */
  static void cluster(Findings findings) throws IOException {
    Path prefix = WideFiles.fileset(PEOPLE, 1_000_000);
    String masks =
        "regions: '"
            + prefix
            + ".groups'\n"
            + "masks: {lof: {mask: lof}, missense: {mask: missense, max_frequency: 0.001}}\n";
    Shell.run("rm", "-rf", prefix + ".pgen-masks.yaml.out").ok();
    try (LocalCluster cluster = new LocalCluster(Race.WORK.resolve("flink"))) {
      new Race()
          .add("the DirectRunner", study("-Xmx2g", prefix + ".pgen", masks))
          .add(
              "two TaskManagers",
              study("-Xmx1g", prefix + ".pgen", masks, cluster.flags().toArray()))
          .run(findings, 1);
      for (String step : List.of("Scan", "Resample", "EvaluateGenes")) {
        int workers = cluster.workersOf(step).size();
        findings.target("both workers take part in " + step, workers, workers == 2);
      }
    }
    long results =
        Storage.match(prefix + ".pgen-masks.yaml.out/history/*/result.json").stream()
            .map(file -> TextFile.read(file.path(), 1 << 24))
            .distinct()
            .count();
    findings.target("both runners give one result", results, results == 1);
  }
}
