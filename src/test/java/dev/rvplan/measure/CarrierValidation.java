package dev.rvplan.measure;

import dev.rvplan.design.RegionPower;
import dev.rvplan.io.TextFile;
import dev.rvplan.numerics.BootstrapIntervals;
import dev.rvplan.testing.GeneStudy;
import dev.rvplan.testing.Reference;
import dev.rvplan.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Predicts each gene's ultra-rare loss-of-function carriers from gnomAD, and judges that by
 * SCHEMA's controls.
 */
final class CarrierValidation {
  private static final int CASES = 24_248;
  private static final int CONTROLS = 97_322;

  private CarrierValidation() {}

  /** The constants were chosen on the even genes, and the odd ones are held out. */
  static void run(Findings findings) throws IOException {
    findings.table(
        "Source",
        "Half",
        "Genes",
        "Predicted over observed",
        "RMS of ln((ours + 1) / (theirs + 1))");
    for (String table : List.of("gnomad-v2.1.1-genes.tsv.gz", "gnomad-v2.1-genes.txt.gz")) {
      List<double[]> genes = carriers(table);
      for (String half : List.of("chosen on", "held out", "all")) {
        List<double[]> own =
            IntStream.range(0, genes.size())
                .filter(i -> half.equals("all") || i % 2 == (half.equals("held out") ? 1 : 0))
                .mapToObj(genes::get)
                .toList();
        double ratio =
            own.stream().mapToDouble(gene -> gene[0]).sum()
                / own.stream().mapToDouble(gene -> gene[1]).sum();
        double error =
            BootstrapIntervals.around(
                0,
                own.stream()
                    .mapToDouble(gene -> Math.log((gene[0] + 1) / (gene[1] + 1)))
                    .toArray());
        findings.row(table, half, own.size(), ratio, error);
        if (half.equals("all")) {
          findings.target("the total is within 15%", ratio, Math.abs(ratio - 1) <= 0.15);
          findings.target("the root mean square is at most 0.62", error, error <= 0.62);
        }
      }
    }
  }

  /**
   * Each gene's predicted and observed carriers. SCHEMA's cases have no excess to speak of, so the
   * effect is nil.
   */
  private static List<double[]> carriers(String table) throws IOException {
    GeneStudy study =
        GeneStudy.of(
            Files.createDirectories(Race.WORK),
            """
            reference: '%s'
            masks: {lof: {max_copies: 5, effect: {odds_ratio: 1.01}}}
            design: {cases: %d, controls: %d, depth: 1000}
            """
                .formatted(Shared.data(table), CASES, CONTROLS));

    Map<String, RegionPower> rows = study.rows();
    Map<String, RegionPower> byId = new HashMap<>();
    study
        .fit()
        .genes()
        .genes()
        .forEach(gene -> byId.put(gene.counted().id(), rows.get(gene.name())));
    return Reference.parse(
            TextFile.read(Shared.data("schema-2022.tsv.gz").toString(), TextFile.MOST_BYTES))
        .stream()
        .filter(
            gene ->
                byId.containsKey(gene.text("gene_id")) && gene.text("control_ptv").matches("\\d+"))
        .map(
            gene ->
                new double[] {
                  byId.get(gene.text("gene_id")).masks().get(0).carriers().controls(),
                  gene.number("control_ptv")
                })
        .toList();
  }
}
