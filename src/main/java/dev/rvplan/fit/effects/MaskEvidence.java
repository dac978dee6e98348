package dev.rvplan.fit.effects;

import dev.rvplan.common.Interval;
import dev.rvplan.model.Wave;
import dev.rvplan.numerics.Special;
import dev.rvplan.numerics.Variates;
import it.unimi.dsi.fastutil.doubles.DoubleList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All that is known of a study's genes in one mask, gene by gene.
 *
 * @param waves those that have results in the mask
 * @param synonymous for each of those, its results for synonymous variants, if it has any to
 *     calibrate by
 * @param scores a measure of constraint; NaN where there is none
 * @param elsewhere the chance that it is a risk gene by the earlier masks that share no variant
 *     with this one
 * @param mutationRates per chromosome; 0 where there is none
 * @param frequencies the cumulative frequency by a pilot or a reference; 0 where there is none
 */
public record MaskEvidence(
    List<WaveResults> waves,
    List<@Nullable WaveResults> synonymous,
    List<Double> scores,
    List<Double> elsewhere,
    List<Double> mutationRates,
    List<Double> frequencies)
    implements Serializable {

  public int genes() {
    return scores.size();
  }

  /** The kind whose effects are fitted: carriers, if there are also trios. */
  public Wave.Kind kind() {
    return waves.stream()
        .map(each -> each.wave().kind())
        .max(Comparator.naturalOrder())
        .orElseThrow();
  }

  /** The waves of a kind as one. */
  public Optional<WaveResults> pooled(Wave.Kind kind) {
    return waves.stream().filter(each -> each.wave().kind() == kind).reduce(WaveResults::plus);
  }

  /** The same with the waves of one kind alone. */
  public MaskEvidence only(Wave.Kind kind) {
    List<WaveResults> own = new ArrayList<>();
    List<@Nullable WaveResults> calibration = new ArrayList<>();
    for (int wave = 0; wave < waves.size(); wave++) {
      if (waves.get(wave).wave().kind() == kind) {
        own.add(waves.get(wave));
        calibration.add(synonymous.get(wave));
      }
    }
    return new MaskEvidence(own, calibration, scores, elsewhere, mutationRates, frequencies);
  }

  /** The people in the waves of a kind that have a result for a gene. */
  public Optional<Wave> behind(Wave.Kind kind, int gene) {
    return waves.stream()
        .filter(each -> each.wave().kind() == kind && each.has(gene))
        .map(WaveResults::wave)
        .reduce(Wave::plus);
  }

  /** The evidence of a share of the people, with what the other masks of that share say. */
  public MaskEvidence thinned(double share, double[] byOthers, Variates random) {
    List<WaveResults> parts = new ArrayList<>();
    List<@Nullable WaveResults> calibration = new ArrayList<>();
    waves.forEach(each -> parts.add(each.thinned(share, random)));
    synonymous.forEach(each -> calibration.add(each == null ? null : each.thinned(share, random)));
    return new MaskEvidence(
        parts, calibration, scores, DoubleList.of(byOthers.clone()), mutationRates, frequencies);
  }

  /**
   * The same with each wave's dispersion, as the half of the genes whose scores go with the least
   * of it shows.
   */
  MaskEvidence calibrated() {
    double[] known =
        scores.stream()
            .mapToDouble(Double::doubleValue)
            .filter(score -> !Double.isNaN(score))
            .toArray();
    double middle = known.length == 0 ? Double.NaN : Special.quantiles(known, 0.5)[0];
    return new MaskEvidence(
        waves.stream()
            .map(
                wave ->
                    wave.withDispersion(
                        Math.min(
                            Inflation.dispersion(wave, gene -> !(scores.get(gene) < middle)),
                            Inflation.dispersion(wave, gene -> !(scores.get(gene) > middle)))))
            .toList(),
        synonymous,
        scores,
        elsewhere,
        mutationRates,
        frequencies);
  }

  /** The inflation of a wave's synonymous variants, if it has any. */
  Optional<Interval> synonymousInflation(int wave) {
    return Optional.ofNullable(synonymous.get(wave)).map(Inflation::of);
  }

  /**
   * How much the waves can tell of each gene, or would have by its frequency; NaN if that is
   * unknown too. Genes with many carriers seldom have large effects, so the distribution depends on
   * it.
   */
  public double[] information() {
    WaveResults all = pooled(kind()).orElseThrow();
    double[] ratios =
        IntStream.range(0, genes())
            .filter(gene -> all.has(gene) && frequencies.get(gene) > 0)
            .mapToDouble(gene -> all.information(gene) / frequencies.get(gene))
            .toArray();
    double each = ratios.length == 0 ? Double.NaN : Special.quantiles(ratios, 0.5)[0];
    return IntStream.range(0, genes())
        .mapToDouble(
            gene ->
                all.has(gene)
                    ? all.information(gene)
                    : frequencies.get(gene) > 0 ? each * frequencies.get(gene) : Double.NaN)
        .toArray();
  }
}
