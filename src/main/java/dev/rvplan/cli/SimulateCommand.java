package dev.rvplan.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import dev.rvplan.design.Planner;
import dev.rvplan.design.question.Question;
import dev.rvplan.fit.Fit;
import dev.rvplan.fit.FitSettings;
import dev.rvplan.fit.Fitter;
import dev.rvplan.formats.BgzfOutput;
import dev.rvplan.formats.Locus;
import dev.rvplan.formats.VcfWriter;
import dev.rvplan.history.OutputFolder;
import dev.rvplan.ingest.PilotSource;
import dev.rvplan.ingest.assemble.Summaries;
import dev.rvplan.io.Storage;
import dev.rvplan.model.Arm;
import dev.rvplan.model.Design;
import dev.rvplan.model.EffectScale;
import dev.rvplan.model.Inheritance;
import dev.rvplan.numerics.Variates;
import dev.rvplan.regions.RegionFile;
import dev.rvplan.simulate.Population;
import dev.rvplan.simulate.SimulatedStudy;
import dev.rvplan.simulate.StudySampler;
import dev.rvplan.study.Simulation;
import dev.rvplan.study.Study;
import dev.rvplan.study.SweepPoint;
import dev.rvplan.transforms.FitModel;
import dev.rvplan.transforms.IngestPilot;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code rvplan simulate}. */
@Command(
    name = "simulate",
    description = {
      "Draw a study from a study file's model, and write pilot.vcf.gz and samples.tsv.",
      "Sizes and depth come from its simulate section, or else from its design. A pilot is fitted"
          + " first."
    },
    footerHeading = "%nExample:%n",
    footer = "  rvplan simulate test-data/example.yaml --out simulated --seed 7")
final class SimulateCommand implements Callable<Integer> {
  @Parameters(paramLabel = "STUDY.yaml", description = "The study file.")
  private String file = "";

  @Option(
      names = {"-o", "--out"},
      paramLabel = "DIR",
      required = true,
      order = 1,
      description = "The folder to write into.")
  private String out = "";

  @Option(
      names = "--seed",
      paramLabel = "N",
      order = 2,
      description = "Default: the study's seed, or 1.")
  private @Nullable Long seed;

  @Mixin private final Runner runner = new Runner();
  @Mixin private final Console console;

  SimulateCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() throws IOException {
    runner.check();
    Study study = Study.read(file);
    SweepPoint point = study.only();
    refuseWhatCannotBeWritten(study, point);
    Simulation wanted = point.simulation();
    String vcf = Storage.resolve(Storage.absolute(out), "pilot.vcf.gz");
    String sheet = Storage.resolve(Storage.absolute(out), "samples.tsv");
    if (study
        .source()
        .filter(source -> source.files().contains(vcf) || source.sideFiles().contains(sheet))
        .isPresent()) {
      throw BadInputException.at(
          out,
          "the study's own pilot is here, and would be overwritten; give --out another folder");
    }
    Fit fit = fit(study, point);
    Design design =
        wanted.cases() >= 0 && wanted.controls() >= 0 && wanted.depth() >= 0
            ? null
            : design(study, point, fit);
    int[] people =
        IntStream.concat(
                IntStream.of(
                    wanted.cases() >= 0 || design == null ? wanted.cases() : design.cases(),
                    wanted.controls() >= 0 || design == null
                        ? wanted.controls()
                        : design.controls()),
                wanted.further().stream().mapToInt(Simulation.Extra::people))
            .toArray();
    if (Arrays.stream(people).sum() == 0) {
      throw study.error(
          "simulate", "simulate.cases and simulate.controls are both 0; ask for someone");
    }
    double depth = wanted.depth() >= 0 || design == null ? wanted.depth() : design.depth();
    Variates random = new Variates(seed != null ? seed : point.fit().seed(), 0);
    SimulatedStudy drawn =
        new StudySampler(
                Population.of(
                    fit.requireArms().model(),
                    wanted.further().stream().map(Simulation.Extra::drift).toList(),
                    1),
                people,
                fit.adapt(point.fit().protocol()),
                depth,
                1,
                List.of())
            .draw(random);
    List<Locus> loci =
        study.regions().isEmpty() || study.regions().equals(PilotSource.ANNOTATED)
            ? Locus.inARow(drawn.variants().size())
            : Locus.within(
                RegionFile.read(study.regions()),
                drawn.variants().size(),
                wanted.regionCv(),
                random);
    write(
        new VcfWriter(
            drawn,
            Stream.concat(
                    Arrays.stream(Arm.values()).map(Arm::label),
                    wanted.further().stream().map(Simulation.Extra::name))
                .toList(),
            wanted.prefix()),
        loci,
        random,
        vcf,
        sheet);
    console.line(
        "Simulated "
            + Words.count(drawn.variants().size())
            + " variants in "
            + Words.count(Arrays.stream(people).sum())
            + " people"
            + (depth == 0 ? "" : " at " + Words.exact(depth) + "x")
            + ": pilot.vcf.gz and samples.tsv in "
            + out);
    return 0;
  }

  private static void refuseWhatCannotBeWritten(Study study, SweepPoint point) {
    if (point.phenotype().inheritance() != Inheritance.DOMINANT
        || point.phenotype().scale() == EffectScale.CASE_SHARE) {
      throw study.error(
          "simulate",
          "simulate writes unrelated people under a ratio, and cannot write trios, recessive genes"
              + " or a share of cases; use check.replicates to simulate this study");
    }
    if (study.reference().given() || !point.fit().genes().masks().isEmpty()) {
      throw study.error(
          study.reference().given() ? "reference" : "masks",
          "simulate draws variants from one model, and cannot write a reference's genes or masks;"
              + " remove those, or check this study's power with check.replicates");
    }
    if (!study.stages().isEmpty()) {
      throw study.error(
          "pilot.stages",
          "simulate fits one pilot, and this study has stages; give one of them as pilot.genotypes,"
              + " or check this study's power with check.replicates");
    }
    if (study.settings().containsKey("pilot.ancestry")) {
      throw study.error(
          "pilot.ancestry",
          "simulate draws people of one population; remove pilot.ancestry, and add drifted cohorts"
              + " with simulate.cohorts");
    }
    if (point.phenotype().measured() || !study.assays().isEmpty()) {
      String key = study.assays().isEmpty() ? "trait" : "assays";
      throw study.error(
          key,
          "simulate writes cases and controls under one calling rule; remove "
              + key
              + ", or check this study's power with check.replicates");
    }
  }

  private Fit fit(Study study, SweepPoint point) throws IOException {
    FitSettings settings = point.fit().withMethod(point.fit().prior(), 0, point.fit().seed());
    if (study.source().isEmpty() && study.stages().isEmpty()) {
      return new Fitter(Summaries.withoutCounts(study.regions(), study.reference()), settings)
          .fitAll();
    }
    IngestPilot ingest =
        Preflight.pilot(study).map(IngestPilot::of).orElseGet(() -> IngestPilot.of(study));
    return runner.run(
        pipeline -> pipeline.apply("Ingest", ingest).apply("Fit", FitModel.of(settings)), console);
  }

  private static Design design(Study study, SweepPoint point, Fit fit) {
    Question question = point.question();
    if (question == null) {
      throw study.error(
          "simulate",
          "there is nothing to say how many people to draw; give simulate.cases and"
              + " simulate.controls, or a design");
    }
    return Planner.bare(fit, question).design().orElseThrow();
  }

  private void write(VcfWriter writer, List<Locus> loci, Variates random, String vcf, String sheet)
      throws IOException {
    try (OutputFolder folder =
        new OutputFolder(
            out, () -> console.progress("Waiting for another run in " + out + " to finish."))) {
      String genotypes =
          Storage.draft(
              vcf,
              stream -> {
                try (BgzfOutput compressed = new BgzfOutput(stream)) {
                  writer.write(loci, random, compressed);
                }
              });
      Storage.write(sheet, stream -> stream.write(writer.sheet().toTsv().getBytes(UTF_8)));
      Storage.rename(genotypes, vcf);
    }
  }
}
