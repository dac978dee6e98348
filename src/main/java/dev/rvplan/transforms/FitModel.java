package dev.rvplan.transforms;

import static java.util.Objects.requireNonNull;

import dev.rvplan.calling.CallingRule;
import dev.rvplan.common.Api;
import dev.rvplan.common.Internal;
import dev.rvplan.common.Require;
import dev.rvplan.fit.BootstrapReplicate;
import dev.rvplan.fit.Fit;
import dev.rvplan.fit.FitInputs;
import dev.rvplan.fit.FitSettings;
import dev.rvplan.fit.Fitter;
import dev.rvplan.fit.FixedDrift;
import dev.rvplan.fit.FixedParameters;
import dev.rvplan.fit.ModelSpec;
import dev.rvplan.fit.PilotDepth;
import dev.rvplan.fit.Resampler;
import dev.rvplan.fit.SpectrumPrior;
import dev.rvplan.model.Drift;
import dev.rvplan.model.Effect;
import dev.rvplan.model.Phenotype;
import dev.rvplan.pilot.Pilot;
import dev.rvplan.pilot.Spectrum;
import dev.rvplan.study.Study;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.StreamSupport;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.coders.KvCoder;
import org.apache.beam.sdk.coders.StringUtf8Coder;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PCollection;
import org.jspecify.annotations.Nullable;

/**
 * Fits each pilot by empirical Bayes, and refits it to resampled blocks and people for intervals.
 *
 * <pre>{@code
 * PCollection<Fit> fit = pilot.apply(FitModel.hierarchical().withPilotDepth(rule, 30));
 * }</pre>
 *
 * <p>The excess in cases and the overdispersion are measured on singletons, or on what the study
 * calls rare. {@link OptimizeDesign} measures them again if its test counts other variants, and
 * {@code Plan.fit()} is the fit that it used.
 *
 * <p>A fit that fails to converge or sits on a boundary says so in {@link Fit#warnings}.
 */
@Api
public final class FitModel extends PTransform<PCollection<Pilot>, PCollection<Fit>> {
  private static final long serialVersionUID = 1L;

  /** The resamples are shared out in this many batches; the result does not depend on it. */
  private static final int BATCHES = 4;

  /**
   * One spectrum of a pilot and its estimate, with the batch of resamples to do or that were done.
   *
   * @param part 0 for the whole pilot, and from 1 its masks; {@link #GENES} if it only carries the
   *     inputs, with their genes, to the last step
   */
  record Work(
      int part,
      @Nullable FitInputs inputs,
      @Nullable Fit estimate,
      int batch,
      List<BootstrapReplicate> replicates) {}

  private static final int GENES = -1;

  private final FitSettings settings;

  /** Whether the test may still change, so that each fit must carry its pilot along. */
  private final boolean keepsInputs;

  private FitModel(FitSettings settings, boolean keepsInputs) {
    this.settings = settings;
    this.keepsInputs = keepsInputs;
  }

  /** Fits each cohort by itself. */
  public static FitModel independent() {
    return forAnyTest(
        FitSettings.of(new ModelSpec.Independent(FixedParameters.NONE, FixedParameters.NONE)));
  }

  /** Fits a base measure that cases and controls share, and how each departs from it. */
  public static FitModel hierarchical() {
    return forAnyTest(
        FitSettings.of(
            new ModelSpec.Hierarchical(FixedParameters.NONE, FixedDrift.NONE, FixedDrift.NONE)));
  }

  /** Fits the controls, and derives the cases from an effect on a share of the variants. */
  public static FitModel assumingEffect(
      double oddsRatio, double causalFraction, double prevalence) {
    return forAnyTest(
        FitSettings.of(
            new ModelSpec.Assumed(
                FixedParameters.NONE,
                new Effect(oddsRatio, causalFraction, prevalence, 0, 0, true, Drift.NONE))));
  }

  /**
   * Fits the population, and assumes that a share of the variants move a measured trait. Designs
   * are then of one group, unless {@link OptimizeDesign#fromTails} says otherwise.
   *
   * @param beta what one copy adds, in standard deviations
   * @param varianceExplained the share of the trait's variance that covariates remove
   */
  public static FitModel assumingTraitEffect(
      double beta, double causalFraction, double varianceExplained) {
    Require.between("beta", beta, -5, 5);
    Effect effect = new Effect(Math.exp(beta), causalFraction, 0, 0, 0, true, Drift.NONE);
    return forAnyTest(
        FitSettings.of(
            new ModelSpec.Assumed(
                FixedParameters.NONE, effect.on(Phenotype.measured(varianceExplained)))));
  }

  /** Fits the model of a study. */
  public static FitModel of(Study study) {
    return forAnyTest(study.only().fit());
  }

  /** Fits for the settings' own test and no other. */
  @Internal
  public static FitModel of(FitSettings settings) {
    return new FitModel(settings, false);
  }

  private static FitModel forAnyTest(FitSettings settings) {
    return new FitModel(settings, true);
  }

  /** Allows for the variants that the pilot missed. By default its calls are taken as complete. */
  public FitModel withPilotDepth(CallingRule rule, double depth) {
    Require.positive("the pilot's depth", depth);
    return forAnyTest(settings.withReading(rule, new PilotDepth(depth, "the pilot's depth")));
  }

  /** Forecasts from the paper's one beta process. */
  public FitModel singleProcess() {
    return with(SpectrumPrior.SINGLE_PROCESS);
  }

  /**
   * Settles what the spectrum's shape is borrowed from: {@code human}, {@code synonymous}, {@code
   * missense}, {@code lof} or {@code none}. By default, {@code auto}, the evidence chooses between
   * the first and the last.
   */
  public FitModel withPrior(String name) {
    return with(SpectrumPrior.named(name));
  }

  /** Borrows the spectrum's shape from a large sample of your own, which is fitted at once. */
  public FitModel withPriorFrom(Spectrum reference) {
    return with(SpectrumPrior.DEFAULT.learnedFrom(reference, reference.cohort()));
  }

  private FitModel with(SpectrumPrior prior) {
    return forAnyTest(settings.withMethod(prior, settings.replicates(), settings.seed()));
  }

  public FitModel withSeed(long seed) {
    return forAnyTest(settings.withMethod(settings.prior(), settings.replicates(), seed));
  }

  @Override
  public PCollection<Fit> expand(PCollection<Pilot> pilots) {
    if (settings.replicates() == 0) {
      return Step.map(
          pilots,
          "Estimate",
          RecordCoder.of(Fit.class),
          pilot -> FitInputs.of(pilot, settings).fitAll(keepsInputs));
    }
    Coder<KV<String, Work>> coder = KvCoder.of(StringUtf8Coder.of(), RecordCoder.of(Work.class));
    PCollection<KV<String, Work>> batches =
        Step.flatMap(
            pilots,
            "Estimate",
            coder,
            (pilot, out) -> {
              FitInputs inputs = FitInputs.of(pilot, settings);
              String id = UUID.randomUUID().toString();
              out.accept(KV.of(id + "/", new Work(GENES, inputs, null, 0, List.of())));
              List<FitInputs> parts = inputs.parts();
              for (int part = 0; part < parts.size(); part++) {
                Fit estimate = new Fitter(parts.get(part)).estimate();
                for (int batch = 0; batch < BATCHES; batch++) {
                  out.accept(
                      KV.of(
                          id + "/" + part + "/" + batch,
                          new Work(part, parts.get(part), estimate, batch, List.of())));
                }
              }
            });
    PCollection<KV<String, Work>> done =
        Step.map(
            Step.group(batches, "SpreadResamples"),
            "Resample",
            coder,
            keyed ->
                KV.of(
                    keyed.getKey().substring(0, keyed.getKey().indexOf('/')),
                    resample(keyed.getValue().iterator().next())));
    return Step.map(
        Step.group(done, "GatherResamples"),
        "Finish",
        RecordCoder.of(Fit.class),
        keyed -> finish(keyed.getValue()));
  }

  private Work resample(Work work) {
    if (work.part() == GENES) {
      return work;
    }
    List<BootstrapReplicate> replicates =
        new Resampler(requireNonNull(work.inputs()))
            .replicates(
                requireNonNull(work.estimate()),
                settings.replicates() * work.batch() / BATCHES,
                settings.replicates() * (work.batch() + 1) / BATCHES);
    return new Work(
        work.part(), null, work.batch() == 0 ? work.estimate() : null, work.batch(), replicates);
  }

  private Fit finish(Iterable<Work> done) {
    SortedMap<Integer, List<Work>> parts =
        StreamSupport.stream(done.spliterator(), false)
            .sorted(Comparator.comparingInt(Work::batch))
            .collect(Collectors.groupingBy(Work::part, TreeMap::new, Collectors.toList()));
    FitInputs inputs = requireNonNull(requireNonNull(parts.remove(GENES)).get(0).inputs());
    return inputs.combine(
        parts.values().stream()
            .map(
                all ->
                    requireNonNull(all.get(0).estimate())
                        .with(all.stream().flatMap(work -> work.replicates().stream()).toList()))
            .toList(),
        keepsInputs);
  }
}
