package dev.rvplan.fit;

import dev.rvplan.model.Draws;
import dev.rvplan.model.RateMeasure;
import dev.rvplan.pilot.Haplotypes;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a mask's genes have in common.
 *
 * @param measure the rate measure of all genes together
 * @param copies the same under each resample
 * @param pilot the chromosomes that the genes' counts are from
 * @param pooled whether those are both arms', and not the controls' alone
 * @param linked the chance that an unseen haplotype carries 1, 2, ... variants
 * @param group the first of the masks that it shares variants with
 * @param own the fit to the pilot's spectrum, without its copies, if the mask has one of its own
 * @param mixture the pilot's ancestries and the follow-up's mix, if there are any
 * @param typicalShare the middle gene's share of the measure
 * @param allShares the sum of the genes' shares
 */
public record MaskFit(
    MaskSpec spec,
    RateMeasure measure,
    List<RateMeasure> copies,
    Draws pilot,
    boolean pooled,
    List<Double> linked,
    int group,
    Allowance allowance,
    @Nullable CohortFit own,
    @Nullable MixtureFit mixture,
    double typicalShare,
    double allShares)
    implements Serializable {

  MaskFit withShares(List<GeneRate> rates) {
    double[] shares =
        rates.stream().mapToDouble(GeneRate::share).filter(share -> share > 0).sorted().toArray();
    return new MaskFit(
        spec,
        measure,
        copies,
        pilot,
        pooled,
        linked,
        group,
        allowance,
        own,
        mixture,
        shares.length == 0 ? 1e-12 : shares[(shares.length - 1) / 2],
        1e-12 + Arrays.stream(shares).sum());
  }

  MaskFit forMix(Shares shares, boolean unseen) {
    if (mixture == null) {
      return this;
    }
    MixtureFit mixed = mixture.with(shares);
    return with(
        mixed.measure(MixtureFit.ESTIMATE, unseen),
        IntStream.range(0, copies.size()).mapToObj(copy -> mixed.measure(copy, unseen)).toList(),
        mixed);
  }

  MaskFit with(MaskSpec other, int otherGroup) {
    return new MaskFit(
        other,
        measure,
        copies,
        pilot,
        pooled,
        linked,
        otherGroup,
        allowance,
        own,
        mixture,
        typicalShare,
        allShares);
  }

  /** The mask for genes whose frequency the user gives, and that holds in the follow-up. */
  public MaskFit withoutAllowance() {
    return new MaskFit(
        spec,
        measure,
        copies,
        pilot,
        pooled,
        linked,
        group,
        new Allowance(0, 0, 0, true),
        own,
        mixture,
        typicalShare,
        allShares);
  }

  /** Its variants in all genes, among 10,000 chromosomes. */
  public double variants() {
    return allShares * measure.expected(Draws.of(10_000, 1), Draws.NONE, 1).variants();
  }

  MaskFit withoutCopies() {
    return with(measure, List.of(), mixture);
  }

  private MaskFit with(
      RateMeasure other, List<RateMeasure> otherCopies, @Nullable MixtureFit mixed) {
    return new MaskFit(
        spec,
        other,
        otherCopies,
        pilot,
        pooled,
        linked,
        group,
        allowance,
        own,
        mixed,
        typicalShare,
        allShares);
  }

  /** Its name; a study without masks has one of all variants. */
  public String name() {
    return spec.name().isEmpty() ? "all" : spec.name();
  }

  /**
   * How far a gene's log frequency in the follow-up may lie from each source, beyond sampling, as
   * standard deviations.
   *
   * @param counts from what a reference's number of variants implies
   * @param frequency from a reference's cumulative frequency
   * @param plain whether that frequency is the user's own for the mask, and not gnomAD's
   */
  public record Allowance(double pilot, double counts, double frequency, boolean plain)
      implements Serializable {}

  /** A haplotype's MAC in the chromosomes of {@link #pilot}. */
  public int copiesOf(Haplotypes seen) {
    return pooled ? seen.copies() : seen.inControls();
  }
}
