package dev.rvplan.measure;

import dev.rvplan.common.Interval;
import dev.rvplan.common.Words;
import dev.rvplan.design.RegionPower;
import dev.rvplan.ingest.genes.ReferenceFile;
import dev.rvplan.io.TextFile;
import dev.rvplan.model.Design;
import dev.rvplan.numerics.BootstrapIntervals;
import dev.rvplan.numerics.Variates;
import dev.rvplan.pilot.GeneReference;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.power.counts.KnownGene;
import dev.rvplan.testing.GeneStudy;
import dev.rvplan.testing.Reference;
import dev.rvplan.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Predicts each gene's loss-of-function frequency and power from gnomAD, and judges that by UK
 * Biobank.
 */
final class CohortValidation {
  static final String SITES = "gnomad-genomes-nfe.sites.vcf.gz";

  /** A depth at which every allele is called. */
  static final String REST =
      """
      masks: {lof: {class: lof, max_frequency: 0.01, effect: {odds_ratio: 3}}}
      test: {kind: collapsing, level: 2.5e-6}
      model: {resamples: 0}
      """;

  private static final Design DESIGN = new Design(40_000, 40_000, 1000);

  private CohortValidation() {}

  private static String design(int people) {
    return "design: {cases: " + people + ", controls: " + people + ", depth: 1000}\n";
  }

  /** Prints how each class's count grew between two constraint tables, for {@code Tuning}. */
  static void growth(Findings findings) {
    findings.table("Class", "Counted in v2", "Power of the people by which it grew to v4.1");
    GeneReference second =
        new ReferenceFile(Shared.data("gnomad-v2.1-genes.txt.gz").toString(), 0, true).read();
    GeneReference fourth =
        new ReferenceFile(Shared.data("gnomad-v4.1-genes-subset.tsv.gz").toString(), 0, true)
            .read();
    Set<String> both =
        fourth.genes().stream().map(GeneReference.Entry::id).collect(Collectors.toSet());
    both.retainAll(
        second.genes().stream().map(GeneReference.Entry::id).collect(Collectors.toSet()));
    for (int column = 0; column < second.columns().size(); column++) {
      findings.row(
          second.columns().get(column),
          Words.count(counted(second, column, id -> true)),
          Math.log(
                  counted(fourth, column, both::contains) / counted(second, column, both::contains))
              / Math.log((double) fourth.people() / second.people()));
    }
  }

  private static double counted(GeneReference table, int column, Predicate<String> ids) {
    return table.genes().stream()
        .filter(gene -> ids.test(gene.id()))
        .mapToDouble(gene -> Math.max(0, gene.figures().get(column).variants()))
        .sum();
  }

  /**
   * The allowances were chosen on the even rows of the truth, and the targets are for the odd ones.
   */
  static void cohorts(Findings findings) throws IOException {
    List<Reference> truth = Reference.parse(Files.readString(Shared.data("ukb-lof-genes.tsv")));
    String pilot = "pilot: {spectra: '" + Shared.data(SITES) + "'}\n";
    String table = "reference: '" + Shared.data("gnomad-v2.1-genes.txt.gz") + "'\n";
    Map<String, String> sources = new LinkedHashMap<>();
    sources.put("sites file", pilot);
    sources.put("v2 table", table);
    sources.put("both", pilot + table);
    sources.put("v2 table without its frequencies", "reference: '" + withoutFrequencies() + "'\n");
    sources.put(
        "v4.1 table", "reference: '" + Shared.data("gnomad-v4.1-genes-subset.tsv.gz") + "'\n");
    findings.table(
        "Source",
        "Half",
        "Genes",
        "RMSE",
        "One number for all",
        "Mean error",
        "Covered",
        "Median ln(truth / frequency)");
    Map<String, double[]> held = new HashMap<>();
    for (Map.Entry<String, String> source : sources.entrySet()) {
      Map<String, RegionPower> rows =
          GeneStudy.of(
                  Files.createDirectories(Race.WORK),
                  source.getValue()
                      + REST
                      + "regions: {correction: none}\n"
                      + design(DESIGN.cases()))
              .rows();
      for (int half = 0; half < 2; half++) {
        int own = half;
        List<Reference> genes =
            IntStream.range(0, truth.size())
                .filter(i -> i % 2 == own)
                .mapToObj(truth::get)
                .filter(gene -> rows.containsKey(gene.text("gene")))
                .toList();
        double[] scores = score(genes, rows);
        findings.row(
            source.getKey(),
            half == 0 ? "chosen on" : "held out",
            genes.size(),
            scores[0],
            scores[1],
            scores[2],
            scores[3],
            scores[4]);
        held.put(source.getKey(), scores);
      }
    }
    findings.target(
        "from the sites file the RMSE is at most 0.35",
        held.get("sites file")[0],
        held.get("sites file")[0] <= 0.35);
    findings.target(
        "from the v2 table it is at most 0.33",
        held.get("v2 table")[0],
        held.get("v2 table")[0] <= 0.33);
    findings.target(
        "both are better than either",
        held.get("both")[0],
        held.get("both")[0] < Math.min(held.get("sites file")[0], held.get("v2 table")[0]));
    for (String source : List.of("sites file", "v2 table", "both")) {
      findings.target(
          source + ": the mean error is within 0.1",
          held.get(source)[2],
          Math.abs(held.get(source)[2]) <= 0.1);
      findings.target(
          source + ": the interval covers at least 88%",
          held.get(source)[3],
          held.get(source)[3] >= 0.88);
    }
  }

  private static Path withoutFrequencies() throws IOException {
    return Race.write(
        "counts-only.tsv",
        TextFile.read(Shared.data("gnomad-v2.1-genes.txt.gz").toString(), TextFile.MOST_BYTES)
            .replaceFirst("classic_caf", "unused"));
  }

  private static double[] score(List<Reference> genes, Map<String, RegionPower> rows) {
    AssociationTest test = KnownGene.test("collapsing", 2.5e-6, 2);
    Map<Long, Double> known = new HashMap<>();
    double[] truths =
        genes.stream()
            .mapToDouble(
                gene ->
                    known.computeIfAbsent(
                        Math.round(100 * Math.log(Math.min(0.01, gene.number("frequency")))),
                        step -> new KnownGene(Math.exp(step / 100.0), 3, 1).power(test, DESIGN)))
            .toArray();
    double[] errors =
        IntStream.range(0, truths.length)
            .mapToDouble(i -> rows.get(genes.get(i).text("gene")).power() - truths[i])
            .toArray();
    Function<Reference, Interval> frequency =
        gene -> rows.get(gene.text("gene")).masks().get(0).frequency();
    return new double[] {
      BootstrapIntervals.around(0, errors),
      BootstrapIntervals.around(Arrays.stream(truths).average().orElseThrow(), truths),
      Arrays.stream(errors).average().orElseThrow(),
      genes.stream().filter(gene -> frequency.apply(gene).covers(gene.number("frequency"))).count()
          / (double) genes.size(),
      Findings.median(
          genes.stream()
              .mapToDouble(
                  gene -> Math.log(gene.number("frequency") / frequency.apply(gene).estimate())))
    };
  }

  /**
   * Deals the sites file's chromosomes into two halves, and predicts each gene's count in the
   * second from the first.
   */
  static void halves(Findings findings) throws IOException {
    int draws = 7504;
    StringBuilder first = new StringBuilder();
    Map<List<String>, Integer> second = new HashMap<>();
    Variates random = new Variates(1, 0);
    Pattern record = Pattern.compile("(.*AC=)(\\d+);AN=15008(;CSQ=.\\|(\\w+)\\|(.*))");
    TextFile.forEachLine(
        Shared.data(SITES).toString(),
        (line, number) -> {
          Matcher parts = record.matcher(line);
          if (!parts.matches()) {
            first.append(line).append('\n');
            return;
          }
          int copies = Integer.parseInt(parts.group(2));
          int own = 0;
          for (int copy = 0; copy < copies; copy++) {
            own += random.below(2 * draws - copy) < draws - own ? 1 : 0;
          }
          first
              .append(parts.group(1))
              .append(own)
              .append(";AN=")
              .append(draws)
              .append(parts.group(3))
              .append('\n');
          String mask =
              parts.group(4).startsWith("missense")
                  ? "missense"
                  : parts.group(4).matches("(stop_gained|frameshift|splice|transcript).*")
                      ? "lof"
                      : "";
          second.merge(
              List.of(parts.group(5), mask),
              copies - own <= 0.01 * draws ? copies - own : 0,
              Integer::sum);
        });
    Map<String, RegionPower> rows =
        GeneStudy.of(
                Files.createDirectories(Race.WORK),
                "pilot: {spectra: '"
                    + Race.write("half.vcf", first.toString())
                    + "'}\n"
                    + "masks: {lof: {}, missense: {}}\n"
                    + "model: {resamples: 0, effect: {odds_ratio: 2}}\n"
                    + "regions: {between_cohorts: 0}\n"
                    + design(draws / 2))
            .rows();
    findings.table("Mask", "Genes", "Covered", "Predicted over observed alleles");
    double least = 1;
    for (int mask = 0; mask < 2; mask++) {
      double covered = 0;
      double predicted = 0;
      double observed = 0;
      for (RegionPower row : rows.values()) {
        RegionPower.InMask own = row.masks().get(mask);
        double frequency =
            second.getOrDefault(List.of(row.region(), own.mask()), 0) / (double) draws;
        covered += own.frequency().covers(frequency) ? 1.0 / rows.size() : 0;
        predicted += own.frequency().estimate();
        observed += frequency;
      }
      findings.row(mask == 0 ? "lof" : "missense", rows.size(), covered, predicted / observed);
      least = Math.min(least, covered);
    }
    findings.target(
        "intervals cover at least 93% of the other half's counts", least, least >= 0.93);
  }
}
