package dev.rvplan.fit.spectrum;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import dev.rvplan.model.Arm;
import dev.rvplan.model.BetaProcess;
import dev.rvplan.model.RateMeasure;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The variants of a pilot of several ancestries, and those of a follow-up with another mix of them.
 *
 * <p>Each ancestry g has its own view of the whole pilot. A chromosome of ancestry h is κ(g, h)
 * times as likely to carry one of g's rare variants as a chromosome of g is, which the pilot's
 * doubletons and tripletons show. To g, the pilot is therefore one of Σ κ(g, h) n(h) chromosomes of
 * its own, and a rate measure ν(g) is fitted to the copies that g holds in it. In a mix with shares
 * π those variants are κ̄ = Σ κ(g, h) π(h) times as frequent, and g holds π(g) / κ̄ of their
 * copies. The mix's measure is the sum of the views, so shifted and so weighted. That is exact for
 * ancestries that are alike and for ones that share nothing, and otherwise to second order in the
 * follow-up's size.
 *
 * @param draws each ancestry's chromosomes among the controls, and then the same among the cases
 * @param likeness κ, row by row
 * @param pooled the measure of the pilot's own mix, as fitted to its whole spectrum
 * @param views the fit to what each ancestry holds
 * @param copies the same measures under each resample
 * @param shares each ancestry's share of all the follow-up's people
 */
public record MixtureFit(
    List<String> names,
    List<Integer> draws,
    double callProbability,
    List<Double> likeness,
    RateMeasure pooled,
    List<SpectrumFit> views,
    List<List<RateMeasure>> copies,
    List<Double> shares)
    implements Serializable {
  /** Stands for the estimate where a resample may be asked for. */
  public static final int ESTIMATE = -1;

  /** The part of a haplotype's copies that says where others lie is (k − 1) / (k − 1 + this). */
  private static final double BORROWED_COPIES = 1;

  public int size() {
    return names.size();
  }

  /** An ancestry's place, whatever the case of its name. */
  public int indexOf(String name) {
    return indexOf(names, name);
  }

  public static int indexOf(List<String> names, String name) {
    return IntStream.range(0, names.size())
        .filter(index -> names.get(index).equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "the pilot has no ancestry "
                        + Words.quote(name)
                        + ", so nothing is known of its variants; choose from "
                        + Words.list(names)));
  }

  /** An ancestry's chromosomes in one arm of the pilot. */
  public int draws(Arm arm, int ancestry) {
    return draws.get(ancestry + arm.of(size(), 0));
  }

  /** Amounts by the names of ancestries, as shares in the pilot's order. */
  public List<Double> aligned(Map<String, ? extends Number> amounts) {
    double all = amounts.values().stream().mapToDouble(Number::doubleValue).sum();
    double[] mix = new double[size()];
    amounts.forEach((name, own) -> mix[indexOf(name)] += own.doubleValue() / all);
    return all == 0 ? shares : Arrays.stream(mix).boxed().toList();
  }

  /** The same fit for a follow-up with so many people of each ancestry, or with those shares. */
  public MixtureFit forMix(Map<String, ? extends Number> people) {
    return withShares(aligned(people));
  }

  public MixtureFit scaled(double share) {
    return new MixtureFit(
        names,
        draws,
        callProbability,
        likeness,
        pooled.scaled(share),
        views.stream().map(view -> SpectrumFit.given(view.measure().scaled(share))).toList(),
        copies.stream()
            .map(copy -> copy.stream().map(view -> view.scaled(share)).toList())
            .toList(),
        shares);
  }

  public MixtureFit withShares(List<Double> mix) {
    return new MixtureFit(names, draws, callProbability, likeness, pooled, views, copies, mix);
  }

  public MixtureFit with(List<List<RateMeasure>> others) {
    return new MixtureFit(names, draws, callProbability, likeness, pooled, views, others, shares);
  }

  private double seenBy(int ancestry, List<? extends Number> amounts) {
    return seenBy(likeness, size(), ancestry, amounts);
  }

  /** Σ κ(g, h) times an amount of each ancestry h. */
  static double seenBy(
      List<Double> likeness, int size, int ancestry, List<? extends Number> amounts) {
    double sum = 0;
    for (int other = 0; other < size; other++) {
      sum += likeness.get(ancestry * size + other) * amounts.get(other).doubleValue();
    }
    return sum;
  }

  /** The controls' chromosomes that the pilot read. */
  public double read() {
    return callProbability * draws.subList(0, size()).stream().mapToInt(Integer::intValue).sum();
  }

  /**
   * What an ancestry adds to the mix's measure for each unit of its share. Its alleles are those
   * that a chromosome of that ancestry carries.
   *
   * @param unseen whether to keep only the variants that the pilot's controls lack
   */
  public List<BetaProcess> view(int ancestry, int copy, boolean unseen) {
    double pilot = seenBy(ancestry, draws);
    double factor = Math.max(1e-9, seenBy(ancestry, shares));
    return (copy == ESTIMATE ? views.get(ancestry).measure() : copies.get(copy).get(ancestry))
        .scaled(pilot / Math.max(1, draws.get(ancestry)) / factor).components().stream()
            .map(part -> unseen ? part.unseenIn(callProbability * pilot) : part)
            .map(part -> part.withFrequenciesTimes(factor))
            .toList();
  }

  /** The mix's rate measure. */
  public RateMeasure measure(int copy, boolean unseen) {
    return new RateMeasure(
        IntStream.range(0, size())
            .filter(ancestry -> shares.get(ancestry) > 0)
            .boxed()
            .flatMap(
                ancestry ->
                    view(ancestry, copy, unseen).stream()
                        .map(part -> part.withMass(part.mass() * shares.get(ancestry))))
            .toList());
  }

  /**
   * A haplotype's frequency in each ancestry, over that in the pilot. A singleton's further copies
   * lie where the partners of doubletons do, and a common haplotype's where its own do.
   *
   * @param withCases whether the frequency in the pilot is that of both arms, or of the controls
   */
  public double[] spread(List<Integer> held, boolean withCases) {
    double copiesInAll = held.stream().mapToInt(Integer::intValue).sum();
    double own = (copiesInAll - 1) / (copiesInAll - 1 + BORROWED_COPIES);
    double[] everyone = new double[size()];
    Arrays.setAll(everyone, each -> draws(Arm.CONTROLS, each) + draws(Arm.CASES, each));
    double[] spread = new double[size()];
    for (int holder = 0; holder < size(); holder++) {
      if (held.get(holder) > 0) {
        double reached = 0;
        for (int other = 0; other < size(); other++) {
          reached += likeness.get(holder * size() + other) * everyone[other];
        }
        spread[holder] += own * held.get(holder) / everyone[holder];
        for (int other = 0; other < size(); other++) {
          spread[other] +=
              (1 - own) * held.get(holder) * likeness.get(holder * size() + other) / reached;
        }
      }
    }
    double inPilot = 1e-300;
    double all = 0;
    for (int ancestry = 0; ancestry < size(); ancestry++) {
      double chromosomes = withCases ? everyone[ancestry] : draws.get(ancestry);
      inPilot += chromosomes * spread[ancestry];
      all += chromosomes;
    }
    double scale = all / inPilot;
    return Arrays.stream(spread).map(each -> each * scale).toArray();
  }

  /**
   * The frequency of one ancestry's variants in each ancestry, over that in the whole follow-up.
   */
  public double[] spread(int ancestry) {
    double overall = Math.max(1e-9, seenBy(ancestry, shares));
    return IntStream.range(0, size())
        .mapToDouble(other -> likeness.get(ancestry * size() + other) / overall)
        .toArray();
  }
}
