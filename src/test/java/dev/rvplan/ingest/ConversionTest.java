package dev.rvplan.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rvplan.pilot.Pilot;
import dev.rvplan.pilot.RegionCount;
import dev.rvplan.regions.Mask;
import dev.rvplan.testing.Pilots;
import dev.rvplan.testing.Shell;
import dev.rvplan.testing.Vcf;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** However bcftools and plink2 rewrite a file, each mask keeps the counts that were planted. */
class ConversionTest {
  private static final int PEOPLE = 24;
  private static final int SITES = 60;
  private static final int SPACING = 40;
  private static final List<String> MASKS =
      List.of("stop_gained", "missense", "frameshift", "inframe_deletion");

  /** One ALT allele, its gene, its consequence there, and its copies. */
  private record Planted(String name, String gene, String consequence, int copies) {}

  private static final class Cohort {
    private final Random random;
    private final StringBuilder genome = new StringBuilder();
    private final List<Planted> planted = new ArrayList<>();
    private final Vcf vcf =
        Vcf.of(PEOPLE)
            .info("CSQ", ".", "String", "Format: Allele|Consequence|SYMBOL")
            .info("ANN", ".", "String", "'Allele | Annotation | Gene_Name'")
            .info("BCSQ", ".", "String", "Format: Consequence|gene|dna_change")
            .info("KIND", "R", "String", "");

    Cohort(long seed) {
      random = new Random(seed);
      while (genome.length() < SPACING * (SITES + 1)) {
        genome.append(base());
      }
      IntStream.rangeClosed(1, SITES).forEach(site -> addSite(SPACING * site));
    }

    private String base() {
      return String.valueOf("ACGT".charAt(random.nextInt(4)));
    }

    private void addSite(int position) {
      String ref =
          genome.substring(position - 1, position + List.of(0, 0, 1, 3).get(random.nextInt(4)));
      Set<String> distinct = new LinkedHashSet<>();
      for (int wanted = 1 + random.nextInt(3); distinct.size() < wanted; distinct.remove(ref)) {
        distinct.add(
            switch (random.nextInt(3)) {
              case 0 -> base() + ref.substring(1);
              case 1 -> ref.substring(0, 1 + random.nextInt(ref.length()));
              default -> ref.charAt(0) + base() + ref.substring(1);
            });
      }
      List<String> alts = List.copyOf(distinct);
      int[] alleles = random.ints(2 * PEOPLE, 0, 16).map(i -> i <= alts.size() ? i : 0).toArray();
      boolean padded =
          alts.stream().anyMatch(alt -> alt.length() != ref.length())
              && alts.stream().allMatch(alt -> alt.charAt(0) == ref.charAt(0));
      String gene = "G" + position / (10 * SPACING);
      StringJoiner vep = new StringJoiner(",", "CSQ=", ";");
      StringJoiner snpEff = new StringJoiner(",", "ANN=", ";");
      StringJoiner bcftools = new StringJoiner(",", "BCSQ=", ";");
      StringJoiner kinds = new StringJoiner(",", "KIND=missense,", "");
      for (String alt : alts) {
        int change = alt.length() - ref.length();
        String term = MASKS.get(change == 0 ? random.nextInt(2) : change % 3 != 0 ? 2 : 3);
        vep.add(
            (!padded ? alt : alt.length() == 1 ? "-" : alt.substring(1)) + "|" + term + "|" + gene);
        snpEff.add(alt + "|" + term + "|" + gene);
        bcftools.add(term + "|" + gene + "|" + position + ref + ">" + alt);
        kinds.add(term);
        int copies = (int) Arrays.stream(alleles).filter(i -> i == alts.indexOf(alt) + 1).count();
        planted.add(new Planted("1:" + position + ":" + ref + ":" + alt, gene, term, copies));
      }
      vcf.record(
          String.join(
                  " ",
                  "1 " + position,
                  ref,
                  String.join(",", alts),
                  "PASS",
                  "" + vep + snpEff + bcftools + kinds,
                  "GT ")
              + IntStream.range(0, PEOPLE)
                  .mapToObj(i -> alleles[2 * i] + "/" + alleles[2 * i + 1])
                  .collect(Collectors.joining(" ")));
    }

    void assertCounts(Path file, CountingRules rules, String regions, String mask) {
      Pilot pilot = Pilots.count(Pilots.withRegions(file, rules, regions), 3000);
      List<Planted> inMask =
          planted.stream()
              .filter(each -> each.copies() > 0 && each.consequence().equals(mask))
              .toList();
      assertThat(Pilots.ktons(pilot))
          .as("%s in %s", mask, file)
          .isEqualTo(
              inMask.stream().collect(Collectors.toMap(Planted::copies, each -> 1.0, Double::sum)));
      assertThat(
              pilot.regions().stream()
                  .filter(region -> region.variants() > 0)
                  .collect(Collectors.toMap(RegionCount::name, RegionCount::variants)))
          .isEqualTo(
              inMask.stream().collect(Collectors.groupingBy(Planted::gene, Collectors.counting())));
    }
  }

  private static Path bcftools(Path from, String name, Object... arguments) {
    Path to = from.resolveSibling(name);
    Shell.run(
            Stream.of(new Object[] {"bcftools"}, arguments, new Object[] {"-o", to, from})
                .flatMap(Arrays::stream)
                .toArray())
        .ok();
    return to;
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6})
  void splittingJoiningAndConvertingChangeNoCountInAnyMask(long seed, @TempDir Path folder)
      throws IOException {
    Shell.assumeInstalled("bcftools", "plink2");
    Cohort cohort = new Cohort(seed);
    Path all = cohort.vcf.write(folder.resolve("all.vcf"));
    Path fasta = Files.writeString(folder.resolve("genome.fa"), ">1\n" + cohort.genome + "\n");
    List<Path> files = List.of();
    for (String key : List.of("CSQ", "ANN", "BCSQ")) {
      Path whole = bcftools(all, key + ".vcf", "annotate", "-x", "^INFO/KIND,INFO/" + key);
      Path split = bcftools(whole, key + "-split.vcf", "norm", "-m-any");
      files =
          List.of(
              split,
              whole,
              bcftools(whole, key + ".bcf", "view", "-Ob"),
              bcftools(split, key + "-joined.bcf", "norm", "-m+any", "-Ob"));
      Path aligned = bcftools(whole, key + "-aligned.vcf", "norm", "-m-any", "-f", fasta);
      for (Path file : Stream.concat(files.stream(), Stream.of(aligned)).toList()) {
        for (String mask : MASKS) {
          cohort.assertCounts(
              file, Pilots.filters(List.of(), List.of(mask)), PilotSource.ANNOTATED, mask);
          cohort.assertCounts(
              file,
              Pilots.filters(List.of("KIND=" + mask), List.of()),
              PilotSource.ANNOTATED,
              mask);
        }
      }
    }
    // A bed has no INFO, so its masks come from a group file.
    Shell.run("plink2", "--vcf", files.get(0), "--make-bed", "--out", folder.resolve("p")).ok();
    Path groups =
        Files.write(
            folder.resolve("groups.txt"),
            cohort.planted.stream()
                .map(each -> each.name() + " " + each.gene() + " " + each.consequence())
                .toList());
    for (Path file : Stream.concat(files.stream(), Stream.of(folder.resolve("p.bed"))).toList()) {
      for (String mask : MASKS) {
        if (cohort.planted.stream().anyMatch(each -> each.consequence().equals(mask))) {
          cohort.assertCounts(file, Pilots.masked("", new Mask(mask, "")), groups.toString(), mask);
        }
      }
    }
  }
}
