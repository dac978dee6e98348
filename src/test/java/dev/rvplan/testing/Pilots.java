package dev.rvplan.testing;

import dev.rvplan.calling.Protocol;
import dev.rvplan.common.Warning;
import dev.rvplan.formats.CallFloor;
import dev.rvplan.formats.Locus;
import dev.rvplan.formats.VcfWriter;
import dev.rvplan.ingest.CountingRules;
import dev.rvplan.ingest.PilotFiles;
import dev.rvplan.ingest.PilotSource;
import dev.rvplan.ingest.samples.Grouping;
import dev.rvplan.ingest.scan.Linkage;
import dev.rvplan.ingest.scan.Repeats;
import dev.rvplan.ingest.scan.ScanTask;
import dev.rvplan.ingest.scan.Scans;
import dev.rvplan.ingest.scan.Tally;
import dev.rvplan.model.CohortModel;
import dev.rvplan.numerics.Variates;
import dev.rvplan.pilot.Pilot;
import dev.rvplan.regions.Mask;
import dev.rvplan.simulate.Population;
import dev.rvplan.simulate.SimulatedStudy;
import dev.rvplan.simulate.StudySampler;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Counts pilots as the pipeline does, but on this thread, and with files cut wherever a test likes.
 */
public final class Pilots {
  private Pilots() {}

  public static PilotSource source(Path... files) {
    return PilotSource.of(Arrays.stream(files).map(Path::toString).toList());
  }

  public static PilotSource withSheet(Path file, Path sheet) {
    return source(file).withGrouping(Grouping.NONE.withSheet(sheet.toString()));
  }

  public static PilotSource withRules(Path file, CountingRules rules) {
    return withRegions(file, rules, "");
  }

  public static PilotSource withRegions(Path file, CountingRules rules, String regions) {
    return new PilotSource(List.of(file.toString()), Grouping.NONE, rules, regions, 0, true);
  }

  public static CountingRules filters(List<String> info, List<String> consequences) {
    return new CountingRules(
        CallFloor.NONE, 0, false, false, false, "", Mask.NONE, info, consequences, 0, 0);
  }

  public static CountingRules masked(String within, Mask mask) {
    return new CountingRules(
        CallFloor.NONE, 0, false, false, false, within, mask, List.of(), List.of(), 0, 0);
  }

  public static Pilot count(Path... files) {
    return count(source(files));
  }

  public static Pilot count(PilotSource source) {
    return count(source, Integer.MAX_VALUE);
  }

  public static Pilot count(PilotSource source, int pieceBytes) {
    PilotFiles files = new PilotFiles(source);
    Tally sum = new Tally();
    Map<Integer, List<byte[]>> genes = new HashMap<>();
    for (ScanTask task : files.tasks()) {
      long step = task.slice().splittable() ? pieceBytes : Long.MAX_VALUE / 2;
      for (long from = task.slice().from(); from < task.slice().to(); from += step) {
        sum.addAll(
            Tally.fromBytes(
                Scans.count(
                        files,
                        task.part(from, Math.min(task.slice().to(), from + step)),
                        (block, batch) ->
                            genes.computeIfAbsent(block, key -> new ArrayList<>()).add(batch))
                    .toBytes()));
      }
    }
    Map<Integer, List<byte[]>> blocks = new HashMap<>();
    Repeats.toReread(sum)
        .forEach(
            task ->
                Scans.packSuspects(
                    files,
                    task,
                    (block, batch) ->
                        blocks.computeIfAbsent(block, key -> new ArrayList<>()).add(batch)));
    blocks.values().forEach(batches -> sum.addAll(Repeats.correction(files, batches)));
    genes.values().forEach(batches -> sum.addAll(Linkage.correction(files.roster(), batches)));
    return files.assemble(sum);
  }

  /** The first cohort's k-tons. */
  public static Map<Integer, Double> ktons(Pilot pilot) {
    return pilot.spectra().get(0).ktons();
  }

  public static List<String> codes(List<Warning> warnings) {
    return warnings.stream().map(Warning::code).toList();
  }

  /**
   * Writes a simulated study as pilot.vcf and samples.tsv, and returns the source that reads them.
   */
  public static PilotSource simulate(
      Path folder, CohortModel model, int cases, int controls, double phi, long seed)
      throws IOException {
    Variates random = new Variates(seed, 0);
    SimulatedStudy study =
        new StudySampler(
                Population.of(model, List.of(), 1),
                new int[] {cases, controls},
                new Protocol(2, depth -> phi, false),
                1,
                1,
                List.of())
            .draw(random);
    VcfWriter writer = new VcfWriter(study, List.of("cases", "controls"), "s" + seed);
    Files.createDirectories(folder);
    try (OutputStream out =
        new BufferedOutputStream(Files.newOutputStream(folder.resolve("pilot.vcf")))) {
      writer.write(Locus.inARow(study.variants().size()), random, out);
    }
    return withSheet(
        folder.resolve("pilot.vcf"),
        Files.writeString(folder.resolve("samples.tsv"), writer.sheet().toTsv()));
  }
}
