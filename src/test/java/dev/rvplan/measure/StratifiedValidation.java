package dev.rvplan.measure;

import dev.rvplan.numerics.Variates;
import dev.rvplan.testing.StratifiedTests;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToIntBiFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;

/**
 * Stratified power against the exact stratified test, run on people drawn from the 1000 Genomes
 * exons.
 *
 * <p>In each study half of a gene's variants up to the limit on MAF are made causal. Controls are
 * drawn from their ancestry with replacement, and cases with chances that are the product of their
 * alleles' odds ratios. The files' people are thus the whole population, and the pilot is drawn
 * from them in the same way.
 */
final class StratifiedValidation {
  private static final int STUDIES = 300;

  private static final int PILOT = 800;
  private static final double LEVEL = 1e-3;
  private static final double MAF = 0.01;

  private static final double CAUSAL = 0.5;

  /** Each ancestry's cases and controls. */
  private static final List<Map<String, List<Integer>>> DESIGNS =
      List.of(
          Map.of("EUR", List.of(600, 600)),
          Map.of("AFR", List.of(600, 600)),
          Map.of("AFR", List.of(300, 300), "EUR", List.of(300, 300)),
          Map.of(
              "AFR",
              List.of(100, 400),
              "AMR",
              List.of(100, 400),
              "EAS",
              List.of(100, 400),
              "SAS",
              List.of(100, 400)),
          Map.of("AFR", List.of(400, 150), "EUR", List.of(300, 1500)),
          Map.of("AFR", List.of(60, 1500), "EAS", List.of(300, 300), "EUR", List.of(300, 100)));

  private final ExonPopulation population;
  private final Map<String, List<Integer>> people;
  private final double oddsRatio;

  private StratifiedValidation(double oddsRatio) throws IOException {
    this.oddsRatio = oddsRatio;
    population = ExonPopulation.of(Genomes.POPULATIONS);
    people = population.people();
  }

  static void run(Findings findings) throws IOException {
    run(1.5, 10, findings);
    run(3, 1, findings);
  }

  /** The designs at so many times their size. */
  private static void run(double oddsRatio, int times, Findings findings) throws IOException {
    StratifiedValidation validation = new StratifiedValidation(oddsRatio);
    findings.table(
        "Cases and controls, at odds ratio " + oddsRatio,
        "Real test",
        "rvplan",
        "Ignoring ancestry",
        "Error of one gene",
        "The same, ignoring ancestry");
    validation.population.drawPilot(PILOT);
    double worst = 0;
    for (Map<String, List<Integer>> small : DESIGNS) {
      Map<String, List<Integer>> design = new TreeMap<>(small);
      design.replaceAll((name, arms) -> List.of(times * arms.get(0), times * arms.get(1)));
      double[] real =
          validation.population.genes().values().stream().toList().parallelStream()
              .mapToDouble(gene -> validation.observed(gene, design))
              .toArray();
      double[] stratified = validation.predicted(design, true);
      double[] blind = validation.predicted(design, false);
      findings.row(
          design,
          StatUtils.mean(real),
          StatUtils.mean(stratified),
          StatUtils.mean(blind),
          MathArrays.distance1(real, stratified) / real.length,
          MathArrays.distance1(real, blind) / real.length);
      worst = Math.max(worst, Math.abs(StatUtils.meanDifference(real, stratified)));
    }
    findings.target("mean power is within 0.04 of the real test", worst, worst <= 0.04);
  }

  private double[] predicted(Map<String, List<Integer>> design, boolean stratified) {
    StringBuilder text =
        new StringBuilder(
            """
            pilot: {genotypes: drawn.vcf, samples: %s}
            regions: {file: drawn.bed, correction: none}
            model: {resamples: 0, effect: {odds_ratio: %s, causal_fraction: %s}}
            test: {kind: collapsing, max_frequency: %s, level: %s}
            design: {cases: %d, controls: %d, depth: 1000}
            """
                .formatted(
                    stratified ? "drawn.tsv, ancestry: pop" : "drawn.txt",
                    oddsRatio,
                    CAUSAL,
                    MAF,
                    LEVEL,
                    design.values().stream().mapToInt(arms -> arms.get(0)).sum(),
                    design.values().stream().mapToInt(arms -> arms.get(1)).sum()));
    if (stratified) {
      text.append("ancestries:\n");
      design.forEach(
          (name, arms) ->
              text.append(
                  "  %s: {share: {cases: %d, controls: %d}}\n"
                      .formatted(name, arms.get(0), arms.get(1))));
    }
    return population.predicted(text.toString());
  }

  private double observed(List<int[]> gene, Map<String, List<Integer>> design) {
    int columns = population.genomes().samples().size();
    int size = design.values().stream().mapToInt(arms -> arms.get(0) + arms.get(1)).sum();
    double[] expected = new double[columns];
    design.forEach(
        (name, arms) ->
            people
                .get(name)
                .forEach(
                    person ->
                        expected[person] =
                            (arms.get(0) + arms.get(1)) / (double) people.get(name).size()));
    ToDoubleBiFunction<int[], double[]> frequency =
        (carriers, times) ->
            Arrays.stream(carriers).mapToDouble(person -> times[person]).sum() / (2 * size);
    List<int[]> near =
        gene.stream().filter(each -> frequency.applyAsDouble(each, expected) <= 3 * MAF).toList();
    List<int[]> rare =
        near.stream().filter(each -> frequency.applyAsDouble(each, expected) <= MAF).toList();
    int rejections = 0;
    for (int study = 0; study < STUDIES; study++) {
      Variates random = new Variates(gene.size(), study);
      double[] odds = new double[columns];
      Arrays.fill(odds, 1);
      rare.stream()
          .filter(any -> random.uniform() <= CAUSAL)
          .flatMapToInt(Arrays::stream)
          .forEach(person -> odds[person] *= oddsRatio);
      double[] asCase = new double[columns];
      double[] asControl = new double[columns];
      design.forEach(
          (name, arms) -> {
            List<Integer> pool = people.get(name);
            double[] cumulative = pool.stream().mapToDouble(person -> odds[person]).toArray();
            Arrays.parallelPrefix(cumulative, Double::sum);
            IntStream.range(0, arms.get(0))
                .forEach(i -> asCase[pool.get(random.pick(cumulative, cumulative.length))]++);
            IntStream.range(0, arms.get(1))
                .forEach(i -> asControl[pool.get(random.below(pool.size()))]++);
          });
      double[] drawn = MathArrays.ebeAdd(asCase, asControl);
      BitSet carries = new BitSet();
      near.stream()
          .filter(each -> frequency.applyAsDouble(each, drawn) <= MAF)
          .flatMapToInt(Arrays::stream)
          .forEach(carries::set);
      ToIntBiFunction<String, double[]> carriers =
          (name, times) ->
              (int)
                  people.get(name).stream()
                      .filter(carries::get)
                      .mapToDouble(person -> times[person])
                      .sum();
      List<StratifiedTests.Table> strata = new ArrayList<>();
      design.forEach(
          (name, arms) ->
              strata.add(
                  new StratifiedTests.Table(
                      arms.get(0),
                      arms.get(1),
                      carriers.applyAsInt(name, asCase),
                      carriers.applyAsInt(name, asControl))));
      rejections += StratifiedTests.exact(strata) <= LEVEL ? 1 : 0;
    }
    return (double) rejections / STUDIES;
  }
}
