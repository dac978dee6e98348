package dev.rvplan.measure;

import dev.rvplan.common.Interval;
import dev.rvplan.common.Words;
import dev.rvplan.design.Discoveries;
import dev.rvplan.design.discovery.DiscoveryDetails;
import dev.rvplan.model.Wave;
import dev.rvplan.numerics.Variates;
import dev.rvplan.testing.GeneStudy;
import dev.rvplan.testing.RealWaves;
import dev.rvplan.testing.Reference;
import dev.rvplan.testing.Shared;
import dev.rvplan.testing.SimulatedExome;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Forecasts of discoveries, against what later waves of real studies found. */
final class DiscoveryValidation {
  private static final int THINNINGS = 10;
  private static final double[] BINS = {0, 0.01, 0.05, 0.2, 0.5, 0.8, 1.01};

  /** The traits whose figures chose no constant. */
  private static final List<String> HELD_OUT =
      List.of("platelet_volume", "monocytes", "impedance", "ldl", "pulse", "reaction_time");

  private DiscoveryValidation() {}

  private static GeneStudy study(String text) throws IOException {
    return GeneStudy.of(Files.createDirectories(Race.WORK), text);
  }

  static void waves(Findings findings) throws IOException {
    findings.table(
        "Trios",
        "Genes before",
        "Genes after",
        "Forecast",
        "Error",
        "True among the 50 likeliest",
        "Among the 50 least p-values");
    List<Double> errors = new ArrayList<>();
    double[][] bins = new double[BINS.length - 1][3];
    int covered = 0;
    int better = 0;
    double span = 0;
    for (List<List<String>> pair :
        List.of(
            List.of(RealWaves.DDD_EARLY, RealWaves.DDD),
            List.of(RealWaves.DDD_EARLY, RealWaves.BOTH),
            List.of(RealWaves.DDD, RealWaves.BOTH),
            List.of(RealWaves.GENEDX, RealWaves.BOTH))) {
      int before = RealWaves.trios(pair.get(0));
      int after = RealWaves.trios(pair.get(1));
      GeneStudy study = study(RealWaves.trioStudy(pair.get(0), "lof", after - before));
      Discoveries found = study.discoveries();
      Set<String> truth = RealWaves.significant(pair.get(1));
      IntPredicate isFound =
          gene -> truth.contains(study.fit().genes().genes().get(gene).counted().id());
      List<Integer> open =
          IntStream.range(0, found.genes().size())
              .filter(gene -> found.genes().get(gene).pValue() > RealWaves.LEVEL)
              .boxed()
              .toList();
      for (int gene : open) {
        double chance = found.genes().get(gene).probability();
        double[] bin =
            bins[
                IntStream.range(0, bins.length)
                    .filter(each -> chance < BINS[each + 1])
                    .findFirst()
                    .orElseThrow()];
        bin[0]++;
        bin[1] += chance;
        bin[2] += isFound.test(gene) ? 1 : 0;
      }
      ToLongFunction<ToDoubleFunction<Discoveries.Gene>> best =
          order ->
              open.stream()
                  .sorted(
                      Comparator.comparingDouble(
                          gene -> order.applyAsDouble(found.genes().get(gene))))
                  .limit(50)
                  .filter(isFound::test)
                  .count();
      long likeliest = best.applyAsLong(gene -> -gene.probability());
      long least = best.applyAsLong(Discoveries.Gene::pValue);
      double error = found.total().estimate() / truth.size() - 1;
      findings.row(
          Words.count(before) + " to " + Words.count(after),
          found.already(),
          truth.size(),
          Words.counts(found.total()),
          Findings.percent(error),
          likeliest,
          least);
      errors.add(Math.abs(error));
      covered += found.total().covers(truth.size()) ? 1 : 0;
      better += (int) (likeliest - least);
      span = after < 3 * before ? Math.max(span, found.total().high() / found.total().low()) : span;
    }
    double median = Findings.median(errors.stream().mapToDouble(Double::doubleValue));
    findings.target("median error at most 11%", median, median <= 0.11);
    findings.target(
        "worst error at most 20%", Collections.max(errors), Collections.max(errors) <= 0.2);
    findings.target("all four inside their intervals", covered, covered == 4);
    findings.target("intervals span at most a factor of 1.6 up to threefold", span, span <= 1.6);
    findings.target(
        "the likeliest genes hold more true ones than the least p-values", better, better > 0);
    findings.table("Discovery probability", "Genes", "Expected", "Found");
    for (int bin = 0; bin < bins.length; bin++) {
      findings.row(
          Words.exact(BINS[bin]) + " to " + Words.exact(Math.min(1, BINS[bin + 1])),
          Words.count(bins[bin][0]),
          bins[bin][1],
          (int) bins[bin][2]);
    }
  }

  static void traits(Findings findings) throws IOException {
    findings.table(
        "Trait",
        "Held out",
        "Genes",
        "Median forecast from a quarter",
        "Median error",
        "From a tenth",
        "Median error");
    Map<Boolean, List<double[]>> errors = new TreeMap<>();
    List<DiscoveryDetails.Thinning> all = new ArrayList<>();
    for (String trait :
        RealWaves.table("ukb-burden-traits.tsv.gz").stream()
            .map(row -> row.text("trait"))
            .distinct()
            .toList()) {
      GeneStudy study = study(RealWaves.traitStudy(trait, false));
      List<Object> row = new ArrayList<>(List.of(trait, HELD_OUT.contains(trait) ? "yes" : "no"));
      for (double share : new double[] {0.25, 0.1}) {
        // These seeds are not those on which the constants were chosen.
        List<DiscoveryDetails.Thinning> tests =
            IntStream.range(0, THINNINGS)
                .parallel()
                .mapToObj(seed -> study.backtest(share, 100L + seed))
                .toList();
        int genes = tests.get(0).inWhole();
        double[] own =
            tests.stream()
                .mapToDouble(test -> Math.abs(test.forecast().estimate() / genes - 1))
                .toArray();
        row.addAll(share == 0.25 ? List.of(genes) : List.of());
        row.addAll(
            List.of(
                Findings.median(tests.stream().mapToDouble(test -> test.forecast().estimate())),
                genes == 0 ? "" : Findings.percent(Findings.median(Arrays.stream(own)))));
        Arrays.stream(genes >= 10 ? own : new double[0])
            .forEach(
                error ->
                    errors
                        .computeIfAbsent(share == 0.25, any -> new ArrayList<>())
                        .add(new double[] {error, HELD_OUT.contains(trait) ? 1 : 0}));
        all.addAll(tests);
      }
      findings.row(row.toArray());
    }
    errors.forEach(
        (quarter, own) -> {
          double median = Findings.median(own.stream().mapToDouble(each -> each[0]));
          findings.target(
              "with ten genes or more, a median error from a "
                  + (quarter ? "quarter of at most 16%" : "tenth of at most 25%")
                  + "; held out, it is "
                  + Findings.percent(
                      Findings.median(
                          own.stream().filter(each -> each[1] == 1).mapToDouble(each -> each[0]))),
              median,
              median <= (quarter ? 0.16 : 0.25));
        });
    double coverage =
        all.stream()
            .mapToInt(test -> test.forecast().covers(test.inWhole()) ? 1 : 0)
            .average()
            .orElseThrow();
    findings.target("intervals cover 90%", coverage, coverage >= 0.9);
    double most =
        all.stream()
            .filter(test -> test.inWhole() == 0)
            .mapToDouble(test -> test.forecast().estimate())
            .max()
            .orElseThrow();
    findings.target("traits without a gene are never forecast over 5", most, most <= 5);
  }

  /**
   * Each half's effects are judged by the other half's binomial log-likelihood, over that of no
   * effect.
   */
  static void schema(Findings findings) throws IOException {
    Variates random = new Variates(1, 0);
    Map<String, int[]> others = new HashMap<>();
    StringBuilder half = new StringBuilder("gene_id\tcase_ptv\tcontrol_ptv\n");
    for (Reference gene :
        RealWaves.table("schema-2022.tsv.gz").stream()
            .filter(row -> row.text("case_ptv").matches("\\d+"))
            .toList()) {
      int cases = random.binomial(gene.whole("case_ptv"), 0.5);
      int controls = random.binomial(gene.whole("control_ptv"), 0.5);
      half.append(gene.text("gene_id") + "\t" + cases + "\t" + controls + "\n");
      others.put(
          gene.text("gene_id"),
          new int[] {
            cases, controls, gene.whole("case_ptv") - cases, gene.whole("control_ptv") - controls
          });
    }
    GeneStudy study =
        study(
            RealWaves.schemaStudy(
                Race.write("schema-half.tsv", half.toString()), 12_124, 48_661, 12_124, 48_661));
    Discoveries found = study.discoveries();
    double inflation = study.fit().learned().get(0).inflations().get(0).estimate();
    double overall =
        48_661
            / 12_124.0
            * others.values().stream().mapToInt(own -> own[0]).sum()
            / others.values().stream().mapToInt(own -> own[1]).sum();
    double[] gains = new double[3];
    for (int gene = 0; gene < found.genes().size(); gene++) {
      int[] own = others.get(study.fit().genes().genes().get(gene).counted().id());
      double[] ratios = {
        inflation * found.genes().get(gene).effect().estimate(),
        (own[0] + 0.5) / (own[1] + 0.5) * 48_661 / 12_124,
        overall
      };
      Arrays.setAll(
          gains, way -> gains[way] + logLikelihood(own, ratios[way]) - logLikelihood(own, 1));
    }
    findings.table("Odds ratios from one half", "Log-likelihood of the other, over no effect");
    findings.row("Fitted", gains[0]);
    findings.row("Raw, with a half added", gains[1]);
    findings.row("One for all genes", gains[2]);
    findings.target(
        "the fitted effects predict better than all those and than no effect",
        gains[0],
        gains[0] > Math.max(0, Math.max(gains[1], gains[2])));
    GeneStudy whole =
        study(
            RealWaves.schemaStudy(
                Shared.data("schema-2022.tsv.gz"), 24_248, 97_322, 35_752, 143_494));
    Discoveries next = whole.discoveries();
    findings.table("SCHEMA", "Genes before", "Forecast", "Genes after");
    next.details()
        .backtests()
        .forEach(
            test ->
                findings.row(
                    "From " + Words.share(test.share()),
                    test.inPart(),
                    Words.counts(test.forecast()),
                    test.inWhole()));
    findings.row("To 60,000 cases", next.already(), Words.counts(next.total()), "");
  }

  private static double logLikelihood(int[] counts, double ratio) {
    double odds = ratio * 12_124 / 48_661;
    return counts[2] * Math.log(odds) - (counts[2] + counts[3]) * Math.log1p(odds);
  }

  static void nulls(Findings findings) throws IOException {
    findings.table(
        "Evidence without effects",
        "Inflation found",
        "New genes at tenfold",
        "The most",
        "False ones");
    Map<String, Stream<GeneStudy>> studies = new LinkedHashMap<>();
    for (List<String> cohort : List.of(RealWaves.DDD_EARLY, RealWaves.DDD, RealWaves.GENEDX)) {
      studies.put(
          "Synonymous mutations in " + Words.count(RealWaves.trios(cohort)) + " trios",
          Stream.of(study(RealWaves.trioStudy(cohort, "synonymous", 9 * RealWaves.trios(cohort)))));
    }
    for (Wave.Kind kind : Wave.Kind.values()) {
      // These seeds are not those on which the constants were chosen.
      studies.put(
          "Ten simulated exomes, " + Words.keyword(kind),
          IntStream.range(100, 110)
              .parallel()
              .mapToObj(seed -> new SimulatedExome(kind, 18_000, 0, 1, seed))
              .map(
                  exome ->
                      exome.study(
                          Race.WORK,
                          exome.wave(
                              kind == Wave.Kind.BETA ? 50_000 : 10_000,
                              kind == Wave.Kind.CARRIERS ? 40_000 : 0,
                              1.1),
                          9,
                          "")));
    }
    List<Double> all = new ArrayList<>();
    studies.forEach(
        (name, each) -> {
          List<double[]> rows =
              each.map(
                      study -> {
                        Discoveries found = study.discoveries();
                        return new double[] {
                          study.fit().learned().get(0).inflations().get(0).estimate(),
                          found.added().estimate(),
                          found.falseDiscoveries()
                        };
                      })
                  .toList();
          IntToDoubleFunction median =
              column -> Findings.median(rows.stream().mapToDouble(row -> row[column]));
          findings.row(
              name,
              median.applyAsDouble(0),
              median.applyAsDouble(1),
              rows.stream().mapToDouble(row -> row[1]).max().orElseThrow(),
              median.applyAsDouble(2));
          rows.forEach(row -> all.add(row[1]));
        });
    findings.target("under one new gene", Collections.max(all), Collections.max(all) < 1);
  }

  /**
   * The number of risk genes is the least certain figure, so its interval is checked on its own.
   */
  static void riskGenes(Findings findings) {
    findings.table("Results", "Share of genes", "Usual size", "Risk genes", "Estimate");
    List<Boolean> covered = new ArrayList<>();
    for (Wave.Kind kind : Wave.Kind.values()) {
      for (double[] truth : new double[][] {{0.005, 2}, {0.02, 1}, {0.08, 0.4}, {0.2, 0.15}}) {
        double size =
            truth[1] * (kind == Wave.Kind.BETA ? 0.3 : kind == Wave.Kind.CARRIERS ? 4 : 40);
        SimulatedExome exome =
            new SimulatedExome(kind, 18_000, truth[0], size, 200 + covered.size());
        Interval found =
            exome
                .study(
                    Race.WORK,
                    exome.wave(
                        kind == Wave.Kind.BETA ? 200_000 : 20_000,
                        kind == Wave.Kind.CARRIERS ? 60_000 : 0,
                        1),
                    1,
                    "")
                .fit()
                .learned()
                .get(0)
                .riskGenes();
        long genes =
            Arrays.stream(exome.effects)
                .filter(effect -> Math.abs(effect) >= (kind == Wave.Kind.BETA ? 0.1 : Math.log(2)))
                .count();
        findings.row(Words.keyword(kind), truth[0], size, genes, Words.counts(found));
        covered.add(found.covers(genes));
      }
    }
    findings.target(
        "the intervals cover ten of twelve",
        Collections.frequency(covered, true),
        Collections.frequency(covered, true) >= 10);
  }
}
