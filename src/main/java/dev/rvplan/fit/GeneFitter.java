package dev.rvplan.fit;

import static java.util.Objects.requireNonNull;

import dev.rvplan.common.Tuning;
import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.model.Arm;
import dev.rvplan.model.Draws;
import dev.rvplan.model.FrequencyNodes;
import dev.rvplan.model.HierarchicalModel;
import dev.rvplan.model.VariantClass;
import dev.rvplan.pilot.GeneCounts;
import dev.rvplan.pilot.GeneReference;
import dev.rvplan.pilot.Haplotypes;
import dev.rvplan.pilot.Pilot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Fits every gene's rate in every mask, from the pilot's counts, the genes' sizes and the
 * reference.
 */
final class GeneFitter {
  /** An unseen haplotype is given at most so many variants. */
  private static final int MOST_LINKED = 16;

  private final FitInputs inputs;
  private final GeneCounts counts;
  private final @Nullable GeneReference reference;
  private final boolean counted;
  private final List<MaskSpec> specs;
  private final List<Integer> columns;
  private final GeneList list;

  private GeneFitter(FitInputs inputs) {
    this.inputs = inputs;
    counts = inputs.pilot().genes();
    reference = counts.reference();
    counted = counts.regions().stream().anyMatch(region -> !region.masks().isEmpty());
    specs =
        inputs
            .genes()
            .orAll(inputs.spec() instanceof ModelSpec.Assumed assumed ? assumed.effect() : null)
            .stream()
            .map(this::named)
            .toList();
    columns =
        reference == null
            ? Collections.nCopies(specs.size(), -1)
            : inputs.genes().columnsOf(reference);
    list = new GeneList(counts, counted, columns);
  }

  /**
   * The fit with its genes, if the study has any.
   *
   * @param masks the fit of each mask that the pilot was counted in
   */
  static Fit complete(FitInputs inputs, Fit fit, List<Fit> masks) {
    GeneCounts counts = inputs.pilot().genes();
    if ((counts.regions().isEmpty() && counts.reference() == null)
        || !(fit.model().orElse(null) instanceof HierarchicalModel model)) {
      return fit;
    }
    return new GeneFitter(inputs).fit(fit, model, masks);
  }

  /** A study that has nothing but a constraint table is one of the class that it is given. */
  private MaskSpec named(MaskSpec spec) {
    VariantClass kind = spec.kind();
    return spec.name().isEmpty() && kind != null && reference != null && !reference.plain()
        ? new MaskSpec(kind.label(), kind, spec.rarity(), spec.effect())
        : spec;
  }

  private Fit fit(Fit fit, HierarchicalModel model, List<Fit> ofMasks) {
    List<MaskFit> masks = new ArrayList<>();
    List<List<GeneRate>> rates = new ArrayList<>();
    List<Warning> warnings = new ArrayList<>(fit.warnings());
    for (int mask = 0; mask < specs.size(); mask++) {
      MaskFit own = mask(mask, ofMasks.isEmpty() ? fit : ofMasks.get(mask), model);

      rates.add(
          counted ? updated(mask, own) : reference == null ? bySize() : byReference(mask, own));
      masks.add(own.withShares(rates.get(mask)));
      String name = own.spec().name();
      (ofMasks.isEmpty() ? List.<Warning>of() : ofMasks.get(mask).warnings())
          .stream()
              .filter(warning -> Set.of("few-variants", "fit-failed").contains(warning.code()))
              .forEach(
                  warning ->
                      warnings.add(
                          new Warning(
                              warning.code(),
                              "In the mask " + Words.quote(name) + ": " + warning.message())));
    }
    warnings.addAll(list.warnings);
    List<FittedGene> genes =
        IntStream.range(0, list.items.size())
            .mapToObj(
                gene ->
                    new FittedGene(
                        list.items.get(gene).counted(),
                        rates.stream().map(own -> own.get(gene)).toList()))
            .toList();
    return fit.withGenes(
        new GeneFit(genes, masks, reference == null ? "" : reference.file()), warnings);
  }

  private MaskFit mask(int mask, Fit fit, HierarchicalModel whole) {
    MaskSpec spec = specs.get(mask);
    Pilot pilot = inputs.pilot();
    boolean own = !counts.masks().isEmpty();
    Arms arms = fit.requireArms();
    VariantClass kind = spec.kind();
    boolean pooled = spec.effect() == null;
    return new MaskFit(
        spec,
        own
            ? ((HierarchicalModel) arms.model()).base()
            : kind != null ? kind.spectrum() : whole.base(),
        arms.copies().stream().map(copy -> ((HierarchicalModel) copy).base()).toList(),
        !counted
            ? Draws.NONE
            : pooled
                ? inputs.calling().pooledDraws(0, inputs.calling().stages().size())
                : arms.pilot().controls(),
        pooled,
        linked(mask),
        own
            ? counts.masks().get(mask).group()
            : kind == null ? 0 : specs.stream().map(MaskSpec::kind).toList().indexOf(kind),
        allowance(counted && pilot.cohorts().get(0).people().isEmpty()),
        own ? fit.cohorts().get(0).withResamples(List.of()).with((MixtureFit) null) : null,
        fit.mixture().orElse(null),
        1,
        1);
  }

  /**
   * Genotypes are taken to be from the follow-up's own cohort, as are a plain table's frequencies
   * when nothing else is given. Public allele counts and constraint tables are another's.
   */
  private MaskFit.Allowance allowance(boolean sitesOnly) {
    double given = inputs.genes().betweenCohorts();
    boolean plain = reference != null && reference.plain();
    if (counted) {
      return new MaskFit.Allowance(
          given >= 0 ? given : sitesOnly ? Tuning.BETWEEN_COHORTS : 0,
          Tuning.COUNTS_ERROR,
          Tuning.FREQUENCY_ERROR,
          plain);
    }
    double factor = given >= 0 ? given : reference == null || plain ? 0 : 1;
    return plain
        ? new MaskFit.Allowance(0, 0, factor, true)
        : new MaskFit.Allowance(
            0, factor * Tuning.COUNTS_ERROR, factor * Tuning.FREQUENCY_ERROR, false);
  }

  /** Unseen haplotypes are taken to carry as many variants as the pilot's rarest do. */
  private List<Double> linked(int mask) {
    double[] haplotypes = new double[MOST_LINKED];
    haplotypes[0] = 1;
    for (GeneList.Item item : list.items) {
      for (Haplotypes seen : item.counted().in(mask)) {
        haplotypes[Math.min(MOST_LINKED, seen.variants()) - 1] +=
            seen.copies() == 1 ? seen.count() : 0;
      }
    }
    double all = Arrays.stream(haplotypes).sum();
    return Arrays.stream(haplotypes).map(count -> count / all).boxed().toList();
  }

  private List<GeneRate> bySize() {
    double all = list.items.stream().mapToDouble(GeneFitter::extent).sum();
    return list.items.stream().map(item -> new GeneRate(extent(item) / all, 0, false, 0)).toList();
  }

  private static double extent(GeneList.Item item) {
    return (double) Math.max(1, item.counted().extent());
  }

  private List<GeneRate> byReference(int mask, MaskFit fit) {
    RegionShrinkage.Sizes sizes = referenceSizes(mask, fit, list.items);
    return IntStream.range(0, list.items.size())
        .mapToObj(
            gene -> unobserved(list.items.get(gene).figures(columns.get(mask)), sizes.values[gene]))
        .toList();
  }

  private static GeneRate unobserved(GeneReference.Figures figures, double share) {
    return figures.variants() >= 0
        ? new GeneRate(
            share,
            1 / (Tuning.REFERENCE_VARIATION + 1 / (figures.variants() + 0.5)),
            false,
            frequency(figures))
        : new GeneRate(figures.frequency() > 0 ? share : 0, 0, false, frequency(figures));
  }

  private static double frequency(GeneReference.Figures figures) {
    return Math.max(0, figures.frequency());
  }

  /** Each gene's share of the mask's measure, by the reference. One that it lacks gets the mean. */
  private RegionShrinkage.Sizes referenceSizes(int mask, MaskFit fit, List<GeneList.Item> items) {
    double[] below = FrequencyNodes.weights(fit.measure());
    Arrays.setAll(
        below, node -> below[node] * FrequencyNodes.at(node) + (node == 0 ? 0 : below[node - 1]));
    double[] values = new double[items.size()];
    double[] noise = new double[items.size()];
    for (int gene = 0; gene < values.length; gene++) {
      GeneReference.Figures figures = items.get(gene).figures(columns.get(mask));
      if (figures.variants() >= 0) {
        values[gene] =
            (figures.variants() + 0.5)
                / requireNonNull(fit.spec().kind()).counted(requireNonNull(reference).people());
        noise[gene] = 1 / (figures.variants() + 0.5);
      } else if (figures.frequency() >= 0) {
        double frequency = Math.max(figures.frequency(), counted ? 1e-6 : 1e-10);
        values[gene] =
            frequency
                / below[FrequencyNodes.nearest(Math.min(frequency / 2, Tuning.REFERENCE_MAF / 4))];
      }
    }
    double mean = Arrays.stream(values).filter(value -> value > 0).average().orElse(1);
    for (int gene = 0; gene < values.length; gene++) {
      noise[gene] = values[gene] > 0 ? noise[gene] : 1;
      values[gene] = values[gene] > 0 ? values[gene] : mean;
    }
    return new RegionShrinkage.Sizes(values, noise);
  }

  private static double sum(
      GeneList.Item item, int mask, MaskFit fit, ToIntFunction<Haplotypes> each) {
    double sum = 0;
    for (Haplotypes seen : item.counted().in(mask)) {
      sum += fit.copiesOf(seen) > 0 ? seen.count() * each.applyAsInt(seen) : 0;
    }
    return sum;
  }

  /** Linked variants are one observation, so it is haplotypes that are counted. */
  private List<GeneRate> updated(int mask, MaskFit fit) {
    List<GeneList.Item> covered = list.items.stream().filter(GeneList.Item::covered).toList();
    double[] seen = covered.stream().mapToDouble(item -> sum(item, mask, fit, any -> 1)).toArray();
    double haplotypes = Arrays.stream(seen).sum();
    if (haplotypes == 0) {
      return reference == null ? bySize() : byReference(mask, fit);
    }
    RegionShrinkage best =
        RegionShrinkage.of(
            seen, RegionShrinkage.Sizes.exact(covered.stream().mapToDouble(GeneFitter::extent)));
    double[] others =
        covered.stream()
            .mapToDouble(
                item ->
                    Math.max(
                        0,
                        item.counted().coding()
                            - item.counted().in(mask).stream()
                                .mapToInt(each -> each.count() * each.variants())
                                .sum()))
            .toArray();
    if (Arrays.stream(others).sum() > haplotypes / 10) {
      best =
          best.orBetter(
              RegionShrinkage.of(
                  seen,
                  new RegionShrinkage.Sizes(
                      Arrays.stream(others).map(count -> count + 2).toArray(),
                      Arrays.stream(others).map(count -> 1 / (count + 2)).toArray())));
    }
    RegionShrinkage byReference =
        reference == null ? best : RegionShrinkage.of(seen, referenceSizes(mask, fit, covered));
    best = best.orBetter(byReference);
    double[] sizes =
        reference == null ? new double[0] : referenceSizes(mask, fit, list.items).values;
    double each =
        covered.stream().mapToDouble(item -> sum(item, mask, fit, Haplotypes::variants)).sum()
            / haplotypes
            / variants(fit);
    List<GeneRate> rates = new ArrayList<>();
    int next = 0;
    for (GeneList.Item item : list.items) {
      GeneReference.Figures figures = item.figures(columns.get(mask));
      rates.add(
          item.covered()
              ? new GeneRate(each * best.mean(next), best.shape(next++), true, frequency(figures))
              : unobserved(figures, each * byReference.rate() * sizes[rates.size()]));
    }
    return rates;
  }

  /** The variants that the mask's measure was fitted to. */
  private double variants(MaskFit fit) {
    Pilot pilot = inputs.pilot();
    CohortFit own = fit.own();
    return (own != null
            ? own.observed()
            : (fit.pooled()
                    ? pilot.whole()
                    : pilot.cohort(Arm.CONTROLS.label()).orElse(pilot.whole()))
                .spectrum())
        .variants();
  }
}
