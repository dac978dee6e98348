package dev.rvplan.measure;

import dev.rvplan.formats.CallFloor;
import dev.rvplan.formats.Calls;
import dev.rvplan.formats.Formats;
import dev.rvplan.formats.Locus;
import dev.rvplan.formats.VariantFile;
import dev.rvplan.ingest.CountingRules;
import dev.rvplan.ingest.Grouping;
import dev.rvplan.ingest.PilotSource;
import dev.rvplan.numerics.Variates;
import dev.rvplan.pilot.Pilot;
import dev.rvplan.regions.Contigs;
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
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A shared 1000 Genomes extract in memory: for each variant, the person with each copy. */
record Genomes(Path file, List<String> samples, List<Locus> loci, List<int[]> carriers) {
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
        new Genomes(Shared.data(name), file.samples(), new ArrayList<>(), new ArrayList<>());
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

  String name() {
    return file.getFileName().toString().replaceAll("1kg-|\\..*", "");
  }

  /** The columns of a super-population's people, in random order. */
  List<Integer> shuffled(String population, long seed) {
    try {
      List<Integer> people =
          new ArrayList<>(
              Shared.population(population).stream()
                  .map(samples::indexOf)
                  .filter(column -> column >= 0)
                  .toList());
      Collections.shuffle(
          people, new Random(new Variates(seed, population.hashCode()).below(Integer.MAX_VALUE)));
      return people;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Each variant's copies among some people. */
  int[] copies(List<Integer> people) {
    BitSet among = new BitSet();
    people.forEach(among::set);
    return carriers.stream()
        .mapToInt(each -> (int) Arrays.stream(each).filter(among::get).count())
        .toArray();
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
                  List.of(file.toString()),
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
