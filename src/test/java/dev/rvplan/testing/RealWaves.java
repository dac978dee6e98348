package dev.rvplan.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import org.apache.commons.statistics.distribution.PoissonDistribution;

/**
 * Studies of the real earlier results: trios with developmental disorders, UK Biobank's traits and
 * SCHEMA.
 */
public final class RealWaves {
  public static final double LEVEL = 2.5e-6;

  /** Calls at this rule and depth are complete. */
  public static final String COMPLETE =
      "calling: {rule: alt-reads, min_reads: 1}\nregions: {correction: none}\n";

  public static final List<String> DDD_EARLY = List.of("ddd4293");
  public static final List<String> DDD = List.of("ddd9858");
  public static final List<String> GENEDX = List.of("genedx18783");
  public static final List<String> BOTH = List.of("ddd9858", "genedx18783");

  private RealWaves() {}

  public static List<Reference> table(String name) {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(Shared.data(name)))) {
      return Reference.parse(new String(in.readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static int trios(List<String> cohorts) {
    return cohorts.stream().mapToInt(name -> Integer.parseInt(name.replaceAll("\\D", ""))).sum();
  }

  /** A study that forecasts further trios from some cohorts, in one class of variant. */
  public static String trioStudy(List<String> cohorts, String mask, int further) {
    String waves =
        cohorts.stream()
            .map(
                name ->
                    "{file: %s, trios: %d, columns: {de_novo: '%s_{mask}'}}"
                        .formatted(Shared.data("de-novo-dd.tsv.gz"), trios(List.of(name)), name))
            .collect(Collectors.joining(", "));
    return COMPLETE
        + """
        reference: {genes: %s, mutation_rates: %s}
        evidence: {waves: [%s]}
        masks: {%s: {class: %4$s}}
        test: {kind: de-novo, level: 2.5e-6}
        design: {trios: %d, depth: 200}
        """
            .formatted(
                Shared.data("gnomad-v2.1.1-genes.tsv.gz"),
                Shared.data("mutation-rates.tsv.gz"),
                waves,
                mask,
                further);
  }

  /**
   * The ids of the autosomal genes whose loss of function is significant in some cohorts, by a
   * plain count.
   */
  public static Set<String> significant(List<String> cohorts) {
    Map<String, Reference> counts =
        table("de-novo-dd.tsv.gz").stream()
            .collect(Collectors.toMap(row -> row.text("gene_id"), row -> row));
    return table("mutation-rates.tsv.gz").stream()
        .filter(
            row ->
                !row.text("chromosome").matches("[XY]") && counts.containsKey(row.text("gene_id")))
        .filter(
            row ->
                PoissonDistribution.of(2 * trios(cohorts) * row.number("mu_lof"))
                        .survivalProbability(
                            cohorts.stream()
                                    .mapToInt(
                                        name ->
                                            counts.get(row.text("gene_id")).whole(name + "_lof"))
                                    .sum()
                                - 1)
                    <= LEVEL)
        .map(row -> row.text("gene_id"))
        .collect(Collectors.toSet());
  }

  /** A study of one of UK Biobank's traits, with or without gnomAD's constraint. */
  public static String traitStudy(String trait, boolean withConstraint) {
    return COMPLETE
        + (withConstraint
            ? "reference: {scores: " + Shared.data("gnomad-v2.1.1-genes.tsv.gz") + "}\n"
            : "")
        + """
        trait: {kind: quantitative}
        evidence: {file: %s, people: 430000, where: {trait: %s}}
        test: {level: 2.5e-6}
        design: {people: 430000, depth: 200}
        """
            .formatted(Shared.data("ukb-burden-traits.tsv.gz"), trait);
  }

  /** A study that adds cases and controls to a table laid out as SCHEMA's. */
  public static String schemaStudy(
      Path table, int cases, int controls, int moreCases, int moreControls) {
    return COMPLETE
        + """
        reference: {scores: %s}
        evidence: {file: %s, cases: %d, controls: %d, columns: {case_carriers: case_ptv, control_carriers: control_ptv}}
        masks: {lof: {max_copies: 5}}
        test: {kind: collapsing, level: 2.5e-6}
        design: {cases: %d, controls: %d, depth: 200}
        """
            .formatted(
                Shared.data("gnomad-v2.1.1-genes.tsv.gz"),
                table,
                cases,
                controls,
                moreCases,
                moreControls);
  }
}
