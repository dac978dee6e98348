package dev.rvplan.measure;

import dev.rvplan.design.RegionPower;
import dev.rvplan.formats.Locus;
import dev.rvplan.numerics.Variates;
import dev.rvplan.testing.GeneStudy;
import dev.rvplan.testing.Shared;
import dev.rvplan.testing.Vcf;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The people of the 1000 Genomes exon files as a whole population, with some of its genes. Pilots
 * and studies are drawn from them with replacement.
 */
record ExonPopulation(
    Genomes genomes, Map<String, List<Integer>> people, Map<String, List<int[]>> genes) {
  private static final int GENES = 120;

  static ExonPopulation of(List<String> ancestries) throws IOException {
    Genomes genomes = Genomes.joined(Genomes.exons());
    Map<String, List<Integer>> people = new TreeMap<>();
    ancestries.forEach(name -> people.put(name, genomes.shuffled(name, 1)));
    return new ExonPopulation(genomes, people, genomes.genes(GENES));
  }

  /** The power of each gene in a study of the drawn pilot. */
  double[] predicted(String study) {
    Map<String, RegionPower> rows = GeneStudy.of(Race.WORK, study).rows();
    return genes.keySet().stream().mapToDouble(name -> rows.get(name).power()).toArray();
  }

  /**
   * Writes the genes' variants for so many people of each ancestry, with a sheet and the genes'
   * spans.
   */
  void drawPilot(int each) throws IOException {
    Variates random = new Variates(1, 0);
    List<Integer> drawn = new ArrayList<>();
    List<String> sheet = new ArrayList<>(List.of("sample\tpop"));
    people.forEach(
        (name, pool) -> {
          for (int i = 0; i < each; i++) {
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
}
