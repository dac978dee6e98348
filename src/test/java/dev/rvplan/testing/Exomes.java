package dev.rvplan.testing;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Small annotated pilots. */
public final class Exomes {
  public static final List<String> CONSEQUENCES =
      List.of(
          "stop_gained",
          "missense_variant",
          "missense_variant",
          "synonymous_variant",
          "intron_variant");

  private Exomes() {}

  public static Vcf annotated(Vcf vcf) {
    return vcf.info(
            "CSQ", ".", "String", "Consequence annotations. Format: Allele|Consequence|SYMBOL")
        .info("CADD", "A", "Float", "Score");
  }

  /**
   * A sites file of 10,000 chromosomes. Each line is a gene, a consequence, and its variants'
   * copies.
   */
  public static Vcf sites(String... lines) {
    return sitesAmong(10_000, lines);
  }

  public static Vcf sitesAmong(int chromosomes, String... lines) {
    Vcf vcf =
        annotated(Vcf.of(0))
            .info("AC", "A", "Integer", "Count")
            .info("AN", "1", "Integer", "Number");
    int position = 0;
    for (String line : lines) {
      String[] words = line.split(" ");
      for (int i = 2; i < words.length; i++) {
        position += 3000;
        vcf.record(
            (words[0].startsWith("X") ? "X " : "1 ")
                + position
                + " A C PASS AC="
                + words[i]
                + ";AN="
                + chromosomes
                + ";CSQ=C|"
                + words[1]
                + "|"
                + words[0]);
      }
    }
    return vcf;
  }

  /** Lines for so many ordinary genes, named B0, B1 and so on, followed by some others. */
  public static String[] amongOthers(int genes, String... lines) {
    Random random = new Random(genes);
    IntFunction<String> copies =
        count ->
            IntStream.range(0, count)
                .mapToObj(i -> " " + (int) Math.min(3000, Math.pow(random.nextDouble(), -1.5)))
                .collect(Collectors.joining());
    return Stream.concat(
            IntStream.range(0, genes)
                .boxed()
                .flatMap(
                    gene ->
                        Stream.of(
                            "B" + gene + " stop_gained" + copies.apply(1 + random.nextInt(8)),
                            "B"
                                + gene
                                + " missense_variant"
                                + copies.apply(10 + random.nextInt(30)))),
            Arrays.stream(lines))
        .toArray(String[]::new);
  }

  /**
   * Genotypes in eight genes, of people with these numbers. Every fifth variant has the carriers of
   * the one before.
   */
  public static Vcf genotypes(long seed, int everyone, int from, int to) {
    Random random = new Random(seed);
    Vcf vcf = annotated(new Vcf(IntStream.range(from, to).mapToObj(i -> "s" + i).toList()));
    Set<Integer> carriers = Set.of();
    for (int variant = 0; variant < 400; variant++) {
      carriers =
          variant % 5 == 4
              ? carriers
              : random
                  .ints((int) Math.min(30, Math.pow(random.nextDouble(), -1.3)), 0, everyone)
                  .boxed()
                  .collect(Collectors.toSet());
      Set<Integer> own = carriers;
      vcf.record(
          "1 "
              + (1000 + 2500 * variant)
              + " A C PASS CADD="
              + random.nextInt(40)
              + ";CSQ=C|"
              + CONSEQUENCES.get(random.nextInt(CONSEQUENCES.size()))
              + "|G"
              + variant / 50
              + " GT "
              + IntStream.range(from, to)
                  .mapToObj(person -> own.contains(person) ? "0/1" : "0/0")
                  .collect(Collectors.joining(" ")));
    }
    return vcf;
  }
}
