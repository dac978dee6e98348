package dev.rvplan.cli;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Require;
import dev.rvplan.common.Words;
import dev.rvplan.design.question.Depths;
import dev.rvplan.fit.FitSettings;
import dev.rvplan.fit.Fitter;
import dev.rvplan.fit.FixedParameters;
import dev.rvplan.fit.ModelSpec;
import dev.rvplan.fit.PilotDepth;
import dev.rvplan.fit.genes.GeneSettings;
import dev.rvplan.fit.spectrum.SpectrumPrior;
import dev.rvplan.forecast.FollowUp;
import dev.rvplan.forecast.Forecast;
import dev.rvplan.forecast.Forecaster;
import dev.rvplan.ingest.PilotFiles;
import dev.rvplan.ingest.scan.Tally;
import dev.rvplan.io.Storage;
import dev.rvplan.model.CopyCounts;
import dev.rvplan.model.Rarity;
import dev.rvplan.report.ForecastTable;
import dev.rvplan.report.PriorWords;
import dev.rvplan.study.CallingSection;
import dev.rvplan.study.PriorSection;
import dev.rvplan.transforms.FitModel;
import dev.rvplan.transforms.IngestPilot;
import dev.rvplan.transforms.PredictFollowUp;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code rvplan predict}. */
@Command(
    name = "predict",
    description = "Forecast the new variants that more sequencing of each cohort will find.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  rvplan predict spectrum.tsv --factor 10",
      "  rvplan predict pilot.vcf.gz --people 5000 --pilot-depth 8 --depth 30 --preset genome",
      "  rvplan predict pilot.vcf.gz --samples panel.tsv --group-by pop --people AFR=300,EUR=100",
      "  rvplan predict counts.txt --draws 118396 --factor 5"
    })
final class PredictCommand implements Callable<Integer> {
  @Parameters(
      arity = "1..*",
      paramLabel = "SPECTRUM",
      description = "A spectrum, or anything that the spectrum command reads.")
  private List<String> files = new ArrayList<>();

  @Option(
      names = "--factor",
      paramLabel = "X",
      order = 3,
      description = "Grow each cohort to X times the pilot, the pilot included.")
  private @Nullable Double factor;

  @Option(
      names = "--people",
      paramLabel = "M|NAME=M,...",
      order = 4,
      split = ",",
      description =
          "Add M people to each cohort; or a mix such as AFR=300,EUR=100, whose variants are also"
              + " pooled.")
  private List<String> people = new ArrayList<>();

  @Option(
      names = "--pilot-depth",
      paramLabel = "D",
      order = 5,
      description = "The pilot's mean depth. Default: its calls are taken as complete.")
  private @Nullable Double pilotDepth;

  @Option(
      names = "--depth",
      paramLabel = "D",
      order = 6,
      description = "The follow-up's mean depth. Default: as the pilot.")
  private @Nullable Double depth;

  @Option(
      names = "--preset",
      paramLabel = "paper|genome|exome",
      order = 7,
      description = "The calling rule for those depths. Default paper: 30 reads at the site.")
  private String preset = "";

  @Option(
      names = "--calling",
      paramLabel = "KEY=VALUE",
      split = ",",
      order = 8,
      description = "Keys of a study's calling section, such as rule=alt-reads,min_reads=3.")
  private Map<String, String> calling = new LinkedHashMap<>();

  @Option(
      names = "--ploidy",
      paramLabel = "N",
      order = 9,
      description = "Chromosomes per person. Default: the genotypes', or 2.")
  private @Nullable Integer ploidy;

  @Option(
      names = "--copies",
      paramLabel = "K",
      order = 10,
      description = "Forecast new k-tons up to K. Default 3.")
  private int copies = FollowUp.DEFAULT_COPIES;

  @Option(
      names = "--single",
      order = 11,
      description = "Forecast from the paper's single beta process.")
  private boolean single;

  @Option(
      names = "--prior",
      paramLabel = "NAME",
      order = 11,
      description =
          "Borrow the spectrum's shape from human, synonymous, missense or lof variants, or from"
              + " none. Default auto: human or none, by the evidence.")
  private String prior = "";

  @Option(
      names = "--prior-spectrum",
      paramLabel = "FILE",
      order = 11,
      description = "Borrow it from this large spectrum instead.")
  private String priorSpectrum = "";

  @Option(
      names = "--seed",
      paramLabel = "N",
      order = 12,
      description = "The seed of the resampling. Default 1.")
  private long seed = FitSettings.DEFAULT_SEED;

  @Mixin private final PilotOptions options = new PilotOptions();
  @Mixin private final Runner runner = new Runner();
  @Mixin private final Console console;

  PredictCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() throws IOException {
    checkSizes();
    runner.check();
    CallingSection section = callingSection();
    FitSettings settings =
        new FitSettings(
            new ModelSpec.Independent(FixedParameters.NONE, FixedParameters.NONE),
            section.protocol(),
            ploidy != null,
            section.measuredCoverage(),
            List.of(new PilotDepth(pilotDepth == null ? 0 : pilotDepth, "--pilot-depth")),
            Rarity.atMost(Rarity.Scope.COHORT, 1),
            prior(),
            FitSettings.DEFAULT_REPLICATES,
            seed,
            GeneSettings.NONE);
    Map<String, Integer> mix = mix();
    Integer each = mix.remove("");
    FollowUp followUp =
        new FollowUp(
            factor == null ? 0 : factor,
            each == null ? 0 : each,
            mix,
            section.protocol(),
            depth == null ? 0 : depth,
            copies);
    PilotFiles opened =
        mix.isEmpty() ? options.open(files, true) : options.openByAncestry(files, mix.keySet());
    // A finished spectrum is fitted in less time than a pipeline takes to start.
    Forecast forecast =
        opened.hasRecords()
            ? runner.run(
                pipeline ->
                    pipeline
                        .apply("Ingest", IngestPilot.of(opened))
                        .apply("Fit", FitModel.of(settings))
                        .apply("Predict", PredictFollowUp.of(followUp)),
                console)
            : Forecaster.eachCohort(
                new Fitter(opened.assemble(new Tally()), settings).fitAll(), followUp);
    console.print(ForecastTable.of(forecast).toTsv());
    PriorWords.ofAllCohorts(forecast.fit()).ifPresent(console::progress);
    console.warn(forecast.warnings());
    if (preset.isEmpty() && calling.isEmpty() && (pilotDepth != null || depth != null)) {
      console.progress(
          "Depths were read by the paper's rule, which needs 30 reads at a site; --preset genome or"
              + " exome is nearer to real callers.");
    }
    return 0;
  }

  /** The people of each ancestry; or under no name, those of every cohort. */
  private Map<String, Integer> mix() {
    Map<String, Integer> mix = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (String part : people) {
      int equals = part.lastIndexOf('=');
      String name = part.substring(0, Math.max(0, equals)).strip();
      String number = part.substring(equals + 1).strip();
      if (!number.matches("\\+?0*(\\d{1,9}|1\\d{9})") || (name.isEmpty() && people.size() > 1)) {
        throw new BadInputException(
            "--people has "
                + Words.quote(part)
                + "; give one whole number of at least 0, without commas, or a mix such as"
                + " AFR=300,EUR=100");
      }
      if (mix.put(name, Integer.parseInt(number)) != null) {
        throw new BadInputException("--people names " + Words.quote(name) + " twice; keep one");
      }
    }
    return mix;
  }

  private SpectrumPrior prior() {
    if (single && !(prior + priorSpectrum).isEmpty()) {
      throw new BadInputException(
          "--single is the paper's fit, which has no prior; leave out either it or the prior");
    }
    return single
        ? SpectrumPrior.SINGLE_PROCESS
        : PriorSection.of(
            prior.toLowerCase(Locale.ROOT),
            priorSpectrum.isEmpty() ? "" : Storage.absolute(priorSpectrum));
  }

  private void checkSizes() {
    if ((factor == null) == people.isEmpty()) {
      throw new BadInputException(
          "say how large the follow-up is with either --factor or --people");
    }
    Require.atLeast("--factor, which includes the pilot,", factor == null ? 1 : factor, 1);

    Require.between(
        "--pilot-depth", pilotDepth == null ? 1 : pilotDepth, Depths.FINEST_STEP, Depths.DEEPEST);
    Require.between("--depth", depth == null ? 1 : depth, Depths.FINEST_STEP, Depths.DEEPEST);
    Require.between("--copies", copies, 1, CopyCounts.MOST_COPIES);
  }

  private CallingSection callingSection() {
    Map<String, String> keys = new LinkedHashMap<>();
    calling.forEach((key, value) -> keys.put("calling." + key, value));
    if (!preset.isEmpty()) {
      keys.put("calling.preset", preset);
    }
    if (ploidy != null) {
      keys.put("model.ploidy", ploidy.toString());
    }
    return CallingSection.of(keys);
  }
}
