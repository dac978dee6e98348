package dev.rvplan.measure;

import dev.rvplan.design.RegionPower;
import dev.rvplan.formats.Locus;
import dev.rvplan.numerics.Variates;
import dev.rvplan.testing.GeneStudy;
import dev.rvplan.testing.Shared;
import dev.rvplan.testing.StratifiedTests;
import dev.rvplan.testing.Vcf;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToIntBiFunction;
import java.util.stream.Collectors;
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
  private static final int GENES = 120;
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

  private final Genomes genomes;
  private final Map<String, List<Integer>> people = new TreeMap<>();
  private final Map<String, List<int[]>> genes;

  private final double oddsRatio;

  private StratifiedValidation(double oddsRatio) throws IOException {
    this.oddsRatio = oddsRatio;
    genomes = Genomes.joined(Genomes.exons());
    Genomes.POPULATIONS.forEach(name -> people.put(name, genomes.shuffled(name, 1)));
    genes = genomes.genes(GENES);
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
    validation.drawPilot();
    double worst = 0;
    for (Map<String, List<Integer>> small : DESIGNS) {
      Map<String, List<Integer>> design = new TreeMap<>(small);
      design.replaceAll((name, arms) -> List.of(times * arms.get(0), times * arms.get(1)));
      double[] real =
          validation.genes.values().stream().toList().parallelStream()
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
    findings.target("mean power is within 0.03 of the real test", worst, worst <= 0.03);
  }

  /**
   * Writes the genes' variants for so many people of each ancestry, with a sheet and the genes'
   * spans.
   */
  private void drawPilot() throws IOException {
    Variates random = new Variates(1, 0);
    List<Integer> drawn = new ArrayList<>();
    List<String> sheet = new ArrayList<>(List.of("sample\tpop"));
    people.forEach(
        (name, pool) -> {
          for (int i = 0; i < PILOT; i++) {
            drawn.add(pool.get(random.below(pool.size())));
            sheet.add("s" + drawn.size() + "\t" + name);
          }
        });
    Race.write("drawn.tsv", String.join("\n", sheet));
    Race.write("drawn.txt", String.join("\n", sheet).replaceAll("\t.*", ""));
    Race.write(
        "drawn.bed",
        Files.readAllLines(Shared.data("genes-chr21-22.bed")).stream()
            .filter(line -> genes.containsKey(line.replaceAll(".*\t", "")))
            .collect(Collectors.joining("\n")));
    Set<int[]> wanted = genes.values().stream().flatMap(List::stream).collect(Collectors.toSet());
    Vcf vcf = Vcf.of(drawn.size());
    for (int variant = 0; variant < genomes.loci().size(); variant++) {
      if (wanted.contains(genomes.carriers().get(variant))) {
        int[] copies = new int[genomes.samples().size()];
        Arrays.stream(genomes.carriers().get(variant)).forEach(person -> copies[person]++);
        Locus locus = genomes.loci().get(variant);
        vcf.record(
            locus.contig()
                + " "
                + locus.position()
                + " A "
                + "CGT".charAt(variant % 3)
                + " PASS . GT "
                + drawn.stream()
                    .map(person -> List.of("0/0", "0/1", "1/1").get(copies[person]))
                    .collect(Collectors.joining(" ")));
      }
    }
    vcf.write(Race.WORK.resolve("drawn.vcf"));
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
    Map<String, RegionPower> rows = GeneStudy.of(Race.WORK, text.toString()).rows();
    return genes.keySet().stream().mapToDouble(name -> rows.get(name).power()).toArray();
  }

  private double observed(List<int[]> gene, Map<String, List<Integer>> design) {
    int columns = genomes.samples().size();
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
