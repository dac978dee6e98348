package dev.rvplan.measure;

import dev.rvplan.fit.spectrum.SpectrumPrior;
import dev.rvplan.model.VariantClass;
import dev.rvplan.pilot.Pilot;
import dev.rvplan.pilot.Spectrum;
import dev.rvplan.study.Study;
import dev.rvplan.testing.Pilots;
import dev.rvplan.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Learns the built-in spectrum of each class of variant from gnomAD, for {@code Tuning}. */
final class ClassSpectra {
  private final Spectrum exomes;
  private final Spectrum million;
  private final Map<String, Spectrum> genomes;

  ClassSpectra() throws IOException {
    Pilot synonymous = Pilots.count(Shared.data("gnomad-synonymous-spectra.tsv"));
    exomes = synonymous.cohort("v2-nfe").orElseThrow().spectrum();
    million = synonymous.cohort("million").orElseThrow().spectrum();
    Path study =
        Files.writeString(
            Files.createDirectories(Race.WORK).resolve("classes.yaml"),
            "pilot: {spectra: '"
                + Shared.data("gnomad-genomes-nfe.sites.vcf.gz")
                + "'}\nmasks: {lof: {}, missense: {}}\neffect: {odds_ratio: 2}\n"
                + "design: {cases: 100, controls: 100, depth: 1000}\n");
    genomes = Pilots.count(Study.read(study.toString()).source().orElseThrow()).masks();
  }

  /** Each spectrum is fitted around the one before, and the last sets the size. */
  private static SpectrumPrior learn(Spectrum... spectra) {
    SpectrumPrior learned = SpectrumPrior.named(SpectrumPrior.NONE);
    for (Spectrum spectrum : spectra) {
      learned = learned.learnedFrom(spectrum, SpectrumPrior.HUMAN);
    }
    return new SpectrumPrior(
        SpectrumPrior.Use.BY_EVIDENCE, SpectrumPrior.HUMAN, learned.centre(), List.of());
  }

  /** The human prior as it would be without the data set that a gnomAD pilot was drawn from. */
  SpectrumPrior without(String cohort) {
    return cohort.startsWith("million")
        ? learn(exomes)
        : cohort.startsWith("gnomad2")
            ? learn(genomes.get("missense"), million)
            : learn(exomes, million, exomes);
  }

  static void run(Findings findings) throws IOException {
    ClassSpectra data = new ClassSpectra();
    findings.table("Class", "Logarithms of the variants in each band");
    for (VariantClass kind : VariantClass.values()) {
      Spectrum own = data.genomes.getOrDefault(kind.label(), data.exomes);
      findings.row(
          kind.label(),
          learn(data.exomes, data.million, own).centre().stream()
              .map(log -> String.format(Locale.ROOT, "%.2f", log))
              .collect(Collectors.joining(", ")));
    }
    CohortValidation.growth(findings);
  }
}
