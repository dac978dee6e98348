package dev.rvplan.measure;

import dev.rvplan.formats.CallFloor;
import dev.rvplan.formats.Calls;
import dev.rvplan.formats.Formats;
import dev.rvplan.formats.Locus;
import dev.rvplan.formats.VariantFile;
import dev.rvplan.ingest.CountingRules;
import dev.rvplan.ingest.PilotSource;
import dev.rvplan.ingest.samples.Grouping;
import dev.rvplan.numerics.Variates;
import dev.rvplan.pilot.Pilot;
import dev.rvplan.regions.Alleles;
import dev.rvplan.regions.Contigs;
import dev.rvplan.regions.RegionFile;
import dev.rvplan.regions.Regions;
import dev.rvplan.testing.Pilots;
import dev.rvplan.testing.Shared;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A shared 1000 Genomes extract in memory: for each variant, the person with each copy. */
record Genomes(List<Path> files, List<String> samples, List<Locus> loci, List<int[]> carriers) {
  static final List<String> POPULATIONS = List.of("AFR", "AMR", "EAS", "EUR", "SAS");

  static List<Genomes> both() throws IOException {
    return List.of(read("1kg-regions.vcf.bgz"), read("1kg-chr22.vcf.gz"));
  }

  static List<Genomes> exons() throws IOException {
    return List.of(read("1kg-exons-chr21.vcf.gz"), read("1kg-exons-chr22.vcf.gz"));
  }

  private static Genomes read(String name) throws IOException {
    VariantFile file = Formats.open(Shared.data(name).toString()).orElseThrow();
    Genomes genomes =
        new Genomes(
            List.of(Shared.data(name)), file.samples(), new ArrayList<>(), new ArrayList<>());
    file.scan(
        file.slices(null).get(0),
        CallFloor.NONE,
        record -> {
          Calls calls = record.calls();
          boolean counted = record.passesFilter() && !Contigs.isSexOrMitochondrial(record.contig());
          IntStream.rangeClosed(1, counted ? record.alternates().size() : 0)
              .forEach(
                  allele -> {
                    genomes.loci.add(new Locus(record.contig(), record.position()));
                    genomes.carriers.add(
                        IntStream.range(0, calls.size())
                            .filter(i -> calls.allele(i) == allele)
                            .map(calls::column)
                            .toArray());
                  });
        });
    return genomes;
  }

  /** Files of the same people, as one. */
  static Genomes joined(List<Genomes> parts) {
    return new Genomes(
        parts.stream().flatMap(part -> part.files().stream()).toList(),
        parts.get(0).samples(),
        parts.stream().flatMap(part -> part.loci().stream()).toList(),
        parts.stream().flatMap(part -> part.carriers().stream()).toList());
  }

  String name() {
    return files.stream()
        .map(file -> file.getFileName().toString().replaceAll("1kg-|\\..*", ""))
        .collect(Collectors.joining(" + "));
  }

  /** The columns of a super-population's people, or of everyone for no name, in random order. */
  List<Integer> shuffled(String population, long seed) {
    try {
      List<Integer> people =
          new ArrayList<>(
              (population.isEmpty() ? samples : Shared.population(population))
                  .stream().map(samples::indexOf).filter(column -> column >= 0).toList());
      Collections.shuffle(
          people, new Random(new Variates(seed, population.hashCode()).below(Integer.MAX_VALUE)));
      return people;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The carriers of each variant, in so many evenly spaced genes among those with any. */
  Map<String, List<int[]>> genes(int count) {
    Regions regions = RegionFile.read(Shared.data("genes-chr21-22.bed").toString());
    Map<String, List<int[]>> all = new LinkedHashMap<>();
    for (int variant = 0; variant < loci.size(); variant++) {
      Locus locus = loci.get(variant);
      for (String gene :
          regions.at(
              Contigs.canonical(locus.contig()),
              Alleles.trimmed(locus.position(), "A", "C"),
              () -> "")) {
        all.computeIfAbsent(gene, key -> new ArrayList<>()).add(carriers.get(variant));
      }
    }
    List<String> names = List.copyOf(all.keySet());
    Map<String, List<int[]>> chosen = new LinkedHashMap<>();
    IntStream.range(0, count)
        .mapToObj(i -> names.get((2 * i + 1) * names.size() / (2 * count)))
        .forEach(name -> chosen.put(name, all.get(name)));
    return chosen;
  }

  /** Each variant's copies among some people. */
  int[] copies(List<Integer> people) {
    BitSet among = new BitSet();
    people.forEach(among::set);
    return carriers.stream()
        .mapToInt(each -> (int) Arrays.stream(each).filter(among::get).count())
        .toArray();
  }

  /** The copies in a follow-up of each variant that it has and the pilot lacks. */
  int[] unseen(List<Integer> pilot, List<Integer> followUp) {
    int[] before = copies(pilot);
    int[] after = copies(followUp);
    return IntStream.range(0, before.length)
        .filter(i -> before[i] == 0 && after[i] > 0)
        .map(i -> after[i])
        .toArray();
  }

  /** The pilot of so many people from each super-population, with those as its cohorts. */
  Pilot byAncestry(Map<String, List<Integer>> people) throws IOException {
    Path sheet = sheet(people);
    Pilot pilot =
        Pilots.count(
            Pilots.source(files.toArray(Path[]::new))
                .withGrouping(
                    Grouping.NONE
                        .withSheet(sheet.toString())
                        .withColumn("pop")
                        .withAncestry(List.of("pop"))));
    Files.delete(sheet);
    return pilot;
  }

  private Path sheet(Map<String, List<Integer>> people) throws IOException {
    List<String> lines = new ArrayList<>(List.of("sample\tpop"));
    people.forEach(
        (name, own) -> own.forEach(person -> lines.add(samples.get(person) + "\t" + name)));
    return Files.write(
        Files.createTempFile(Files.createDirectories(Race.WORK), "sheet", ".tsv"), lines);
  }

  /** The pilot that rvplan reads from the file, given a sheet of these people. */
  Pilot pilot(List<Integer> cases, List<Integer> controls, String regions) {
    try {
      Path sheet = Files.createTempFile("sheet", ".tsv");
      Files.write(
          sheet,
          Stream.of(
                  Stream.of("sample\tstatus"),
                  cases.stream().map(person -> samples.get(person) + "\tcase"),
                  controls.stream().map(person -> samples.get(person) + "\tcontrol"))
              .flatMap(lines -> lines)
              .toList());
      Pilot pilot =
          Pilots.count(
              new PilotSource(
                  files.stream().map(Path::toString).toList(),
                  Grouping.NONE.withSheet(sheet.toString()),
                  CountingRules.DEFAULT,
                  regions,
                  0,
                  true));
      Files.delete(sheet);
      return pilot;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
