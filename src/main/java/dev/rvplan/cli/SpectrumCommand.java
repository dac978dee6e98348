package dev.rvplan.cli;

import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.formats.SpectrumFile;
import dev.rvplan.ingest.PilotFiles;
import dev.rvplan.ingest.scan.FilterOutcome;
import dev.rvplan.ingest.scan.Tally;
import dev.rvplan.pilot.Cohort;
import dev.rvplan.pilot.Pilot;
import dev.rvplan.transforms.IngestPilot;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code rvplan spectrum}. */
@Command(
    name = "spectrum",
    description = "Count each cohort's variants by their number of copies.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  rvplan spectrum pilot.vcf.gz --samples samples.tsv",
      "  rvplan spectrum 'chr*.bcf' --samples panel.tsv --group-by pop --snvs-only",
      "  rvplan spectrum gnomad.sites.vcf.bgz --populations afr,nfe"
    })
final class SpectrumCommand implements Callable<Integer> {
  @Parameters(
      arity = "1..*",
      paramLabel = "GENOTYPES",
      description = "VCF, BCF or PLINK files or globs, or files of allele counts.")
  private List<String> files = new ArrayList<>();

  @Mixin private final PilotOptions options = new PilotOptions();
  @Mixin private final Runner runner = new Runner();
  @Mixin private final Console console;

  SpectrumCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() throws IOException {
    runner.check();
    PilotFiles opened = options.open(files, false);
    Pilot pilot =
        opened.hasRecords()
            ? runner.run(pipeline -> pipeline.apply("Ingest", IngestPilot.of(opened)), console)
            : opened.assemble(new Tally());
    console.print(SpectrumFile.toTable(pilot.spectra()).toTsv());
    if (opened.hasRecords()) {
      console.progress(FilterOutcome.summary(pilot.records()) + ".");
    }
    console.warn(pilot.warnings());
    pilot.cohorts().stream()
        .min(Comparator.comparingDouble(Cohort::callRate))
        .filter(cohort -> cohort.callRate() < 0.99)
        .ifPresent(
            cohort ->
                console.warn(
                    List.of(
                        new Warning(
                            "missing-calls",
                            Words.percent(1 - cohort.callRate())
                                + " of the calls of "
                                + Words.quote(cohort.name())
                                + " are missing, which this table does not record. Give predict and"
                                + " run the genotypes themselves, or use --project."))));
    return 0;
  }
}
