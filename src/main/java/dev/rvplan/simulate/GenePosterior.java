package dev.rvplan.simulate;

import dev.rvplan.common.Tuning;
import dev.rvplan.fit.GeneRate;
import dev.rvplan.fit.MaskFit;
import dev.rvplan.fit.MixtureFit;
import dev.rvplan.fit.Shares;
import dev.rvplan.model.Draws;
import dev.rvplan.model.Effect;
import dev.rvplan.model.FrequencyNodes;
import dev.rvplan.model.RateMeasure;
import dev.rvplan.numerics.RandomLattice;
import dev.rvplan.numerics.Variates;
import dev.rvplan.pilot.Haplotypes;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * The posterior of a mask's genes, given the pilot and the reference.
 *
 * <p>A haplotype that was called n times in N draws has the density θⁿ (1 − φθ)^(N−n) ν(dθ). Unseen
 * ones are a Poisson process with the rate s (1 − φθ)^N ν(dθ), and the gene's share s is gamma. A
 * reference's cumulative frequency then pulls each draw towards itself, on the log scale and by the
 * two sources' precisions, and the allowance between cohorts spreads the draws out.
 *
 * <p>With ancestries, a seen haplotype's frequency is moved to the follow-up's mix by who holds its
 * copies, and the unseen ones are those of that mix. For one thread.
 */
public final class GenePosterior {
  /**
   * Unseen haplotypes are drawn in bands of frequency of this ratio, and in one below the first.
   */
  private static final double BAND = Math.E;

  private static final double FIRST_BAND = 1e-7;

  /** The mix's factor on a haplotype's frequency is rounded to this step in its logarithm. */
  private static final double MIX_STEP = 0.01;

  private static final double[] LOG_FREQUENCIES =
      IntStream.range(0, FrequencyNodes.COUNT)
          .mapToDouble(node -> Math.log(FrequencyNodes.at(node)))
          .toArray();

  private final MaskFit mask;

  /**
   * By node: the pilot's own measure, and the chance that one of its chromosomes lacks the allele.
   */
  private final double[] logWeights;

  private final double[] logMissed;
  private final double limit;

  /** The nodes that a reference's frequency adds up, and those that differ between cohorts. */
  private final int cap;

  private final int scaled;
  private final double meanLinked;
  private final List<NodeLaw> unseenIfCovered;
  private final List<NodeLaw> unseenOtherwise;
  private final @Nullable MixtureFit mixture;

  /** By a haplotype's copies; and by those and the steps that the mix moves it. */
  private final Int2ObjectOpenHashMap<NodeLaw> inPilot = new Int2ObjectOpenHashMap<>();

  private final Long2ObjectOpenHashMap<NodeLaw> inFollowUp = new Long2ObjectOpenHashMap<>();
  private final Map<List<Integer>, Moved> byHolders = new HashMap<>();

  /** The posterior for a test of alleles up to a MAF, which is 0 if it limits them by MAC. */
  public GenePosterior(MaskFit mask, double mostFrequency) {
    this.mask = mask;
    limit = mostFrequency > 0 ? mostFrequency : Tuning.REFERENCE_MAF;
    mixture = mask.mixture();
    double[] weights = FrequencyNodes.weights(mixture == null ? mask.measure() : mixture.pooled());
    logWeights =
        Arrays.stream(weights)
            .map(weight -> Math.log(Math.max(weight, Double.MIN_NORMAL)))
            .toArray();
    logMissed = new double[weights.length];
    Arrays.setAll(
        logMissed, node -> Math.log1p(-mask.pilot().callProbability() * FrequencyNodes.at(node)));
    cap = FrequencyNodes.upTo(mask.allowance().plain() ? limit : Tuning.REFERENCE_MAF);
    scaled = Math.max(cap, FrequencyNodes.upTo(limit));
    meanLinked =
        IntStream.range(0, mask.linked().size())
            .mapToDouble(i -> (i + 1) * mask.linked().get(i))
            .sum();
    Draws pilot = mask.pilot();
    unseenIfCovered =
        mixture == null
            ? bands(weights, (double) pilot.count(), pilot.read())
            : bands(
                FrequencyNodes.weights(mixture.measure(MixtureFit.ESTIMATE, true)),
                Math.max(0, pilot.count() - mixture.read() / pilot.callProbability()),
                0);
    unseenOtherwise = bands(FrequencyNodes.weights(mask.measure()), 0, 0);
  }

  /**
   * The variants of a measure that so many more of the pilot's chromosomes lack.
   *
   * @param read spares the frequencies that so many chromosomes would show twelve times; may be 0
   */
  private List<NodeLaw> bands(double[] measure, double draws, double read) {
    double[] unseen = new double[measure.length];
    Arrays.setAll(unseen, node -> measure[node] / meanLinked * Math.exp(draws * logMissed[node]));
    List<NodeLaw> bands = new ArrayList<>();
    int from = 0;
    for (double top = FIRST_BAND;
        from < unseen.length && FrequencyNodes.at(from) * read < 12;
        top *= BAND) {
      bands.add(new NodeLaw(unseen, from, FrequencyNodes.upTo(top), cap));
      from = FrequencyNodes.upTo(top);
    }
    return bands;
  }

  /** The posterior of a haplotype's frequency in the pilot's own population. */
  private NodeLaw posterior(int copies) {
    double others = (double) Math.max(0, mask.pilot().count() - copies);
    double[] logs = new double[logWeights.length];
    double top = Double.NEGATIVE_INFINITY;
    for (int node = 0; node < logs.length; node++) {
      logs[node] = logWeights[node] + copies * LOG_FREQUENCIES[node] + others * logMissed[node];
      top = Math.max(top, logs[node]);
    }
    int from = 0;
    int to = logs.length;
    while (logs[from] <= top - 20) {
      from++;
    }
    while (logs[to - 1] <= top - 20) {
      to--;
    }
    for (int node = from; node < to; node++) {
      logs[node] = Math.exp(logs[node] - top);
    }
    return new NodeLaw(logs, from, to, cap);
  }

  /**
   * What the mix does to a haplotype.
   *
   * @param spread its frequency in each ancestry over that in the whole follow-up
   * @param steps the log of that frequency over the pilot's, in steps
   * @param tested what a stratified test makes of its copies, over what a pooled test would
   */
  private record Moved(List<Double> spread, int steps, double tested) {
    static final Moved NOT = new Moved(List.of(), 0, 1);
  }

  private Moved moved(Haplotypes each) {
    MixtureFit mix = mixture;
    return mix == null
        ? Moved.NOT
        : byHolders.computeIfAbsent(
            each.byAncestry(),
            held -> {
              double[] spread = mix.spread(held, mask.pooled());
              double overall = 1e-9 + Shares.mean(mix.shares().overall(), spread);
              MathArrays.scaleInPlace(1 / overall, spread);
              return new Moved(
                  DoubleArrayList.wrap(spread),
                  (int) Math.round(Math.log(overall) / MIX_STEP),
                  Shares.mean(mix.shares().tested(), spread));
            });
  }

  /**
   * Few haplotypes share a large count, so their rounding errors cancel; the common ones hardly
   * matter.
   */
  private NodeLaw seen(int copies, int exactSteps) {
    int stride = copies <= 5 ? 1 : copies < 5 * limit * mask.pilot().read() ? 5 : 40;
    int steps = Math.round((float) exactSteps / stride) * stride;
    NodeLaw own = inPilot.computeIfAbsent(copies, (int count) -> posterior(count));
    return steps == 0
        ? own
        : inFollowUp.computeIfAbsent(
            ((long) steps << 24) + copies,
            (long key) -> own.moved(Math.exp(steps * MIX_STEP), cap));
  }

  /**
   * The qualifying frequency of each ancestry's unseen alleles in a gene with the whole measure: if
   * the pilot covered it, and then if not.
   *
   * @param qualifying for each node, the frequency of those of its alleles that a test keeps
   */
  public double[][] unseenByAncestry(double[] qualifying) {
    double[][] unseen = new double[2][mixture == null ? 0 : mixture.size()];
    for (int kind = 0; mixture != null && kind < 2; kind++) {
      for (int ancestry = 0; ancestry < mixture.size(); ancestry++) {
        double[] own =
            FrequencyNodes.weights(
                new RateMeasure(mixture.view(ancestry, MixtureFit.ESTIMATE, kind == 0)));
        unseen[kind][ancestry] = MathArrays.linearCombination(own, qualifying);
      }
    }
    return unseen;
  }

  /** What a gene's draws are made from. */
  public Of of(GeneRate rate, List<Haplotypes> haplotypes) {
    return new Of(rate, haplotypes.stream().filter(each -> mask.copiesOf(each) > 0).toList());
  }

  /** One gene's posterior. */
  public final class Of {
    private final GeneRate rate;
    private final List<Haplotypes> haplotypes;
    private final List<NodeLaw> laws;

    private final List<Moved> moves;

    private final List<NodeLaw> bands;
    private final double mean;

    /** The reference frequency's weight, and the deviation of the log of the cohort's factor. */
    private final double pull;

    private final double spread;

    private Of(GeneRate rate, List<Haplotypes> haplotypes) {
      this.rate = rate;
      this.haplotypes = haplotypes;
      moves = haplotypes.stream().map(GenePosterior.this::moved).toList();
      laws =
          IntStream.range(0, moves.size())
              .mapToObj(i -> seen(mask.copiesOf(haplotypes.get(i)), moves.get(i).steps()))
              .toList();
      MaskFit.Allowance allowance = mask.allowance();
      boolean onlyFrequency = allowance.plain() && !rate.covered();
      // Alleles that make up a given frequency are rarer than it, and stay clear of the test's
      // limit.
      double commonest = onlyFrequency ? Math.min(rate.frequency() / 2, limit / 4) : 1;
      List<NodeLaw> all = rate.covered() ? unseenIfCovered : unseenOtherwise;
      bands =
          all.subList(
              0,
              Math.max(
                  1,
                  Math.min(
                      all.size(),
                      1
                          + (int)
                              (Math.log(Math.max(commonest, FIRST_BAND) / FIRST_BAND)
                                  / Math.log(BAND)))));
      double unseen = 0;
      double variance = 0;
      for (NodeLaw band : bands) {
        unseen += rate.share() * meanLinked * band.total * band.rareMean;
        variance += rate.share() * meanLinked * meanLinked * band.total * band.rareSquare;
      }
      variance += rate.shape() > 0 ? unseen * unseen / rate.shape() : 0;
      double sum = unseen;
      for (int i = 0; i < laws.size(); i++) {
        Haplotypes each = haplotypes.get(i);
        NodeLaw law = laws.get(i);
        sum += moves.get(i).tested() * each.count() * each.variants() * law.rareMean;
        variance +=
            (double) each.count()
                * each.variants()
                * each.variants()
                * Math.max(0, law.rareSquare - law.rareMean * law.rareMean);
      }
      mean = sum;
      double own = rate.covered() ? allowance.pilot() : allowance.counts();
      double other = allowance.frequency();
      double doubt = Math.log1p(variance / (sum * sum + 1e-300)) + own * own + 1e-9;
      pull = rate.frequency() == 0 ? 0 : onlyFrequency ? 1 : doubt / (doubt + other * other);
      own *= 1 - pull;
      other *= pull;
      spread = Math.sqrt(own * own + other * other + 2 * Tuning.SHARED_ERROR * own * other);
    }

    /**
     * The qualifying frequency in each ancestry, over that of the draws; empty without ancestries.
     *
     * @param unseen as {@link #unseenByAncestry} gives it
     */
    public double[] byAncestry(double[] qualifying, double[][] unseen) {
      if (mixture == null) {
        return new double[0];
      }
      double[] sums = MathArrays.scale(rate.share(), unseen[rate.covered() ? 0 : 1]);
      for (int i = 0; i < laws.size(); i++) {
        Haplotypes each = haplotypes.get(i);
        List<Double> spread = moves.get(i).spread();
        double frequency = each.count() * each.variants() * laws.get(i).mean(qualifying);
        Arrays.setAll(sums, ancestry -> sums[ancestry] + frequency * spread.get(ancestry));
      }
      return MathArrays.scale(1 / (1e-300 + Shares.mean(mixture.shares().tested(), sums)), sums);
    }

    /** Whether a reference's frequency has a say in it. */
    public boolean isPulled() {
      return pull > 0;
    }

    /** The mean cumulative frequency of its rare alleles, before that. */
    public double mean() {
      return mean;
    }

    /**
     * Draws that are spread evenly over the posterior.
     *
     * @param count 1 or a prime
     * @param effect gives the shares of causal and protective variants; null if all are alike
     */
    public DrawnGene[] draw(int count, @Nullable Effect effect, Variates random) {
      RandomLattice lattice = new RandomLattice(count, random);
      GeneBuilder gene = new GeneBuilder(effect, mask.linked(), lattice, random);
      DrawnGene[] draws = new DrawnGene[count];
      for (int draw = 0; draw < count; draw++) {
        lattice.nextPoint();

        double share = rate.share() * (rate.shape() == 0 ? 1 : gene.gamma(rate.shape()));
        for (int i = 0; i < laws.size(); i++) {
          gene.addSeen(
              laws.get(i),
              haplotypes.get(i).variants(),
              haplotypes.get(i).count(),
              moves.get(i).tested());
        }
        for (int i = 0; i < bands.size(); i++) {
          gene.addUnseen(bands.get(i), share);
        }
        double drawn = gene.frequency(cap);
        double pulled = pull > 0 && drawn > 0 ? Math.pow(rate.frequency() / drawn, pull) : 1;
        draws[draw] = gene.finish(scaled, share, drawn, pulled);
      }
      if (spread > 0) {
        allowForCohorts(draws.clone(), random);
      }
      return draws;
    }

    /**
     * Draws of about the same frequency get factors that are far apart, which evens out their mean.
     */
    private void allowForCohorts(DrawnGene[] draws, Variates random) {
      Arrays.sort(draws, Comparator.comparingDouble(DrawnGene::rare));
      double start = random.uniform();
      long step = RandomLattice.goldenStep(draws.length);
      for (int rank = 0; rank < draws.length; rank++) {
        double quantile = (start + (double) (rank * step % draws.length) / draws.length) % 1;
        draws[rank].scale(scaled, Math.exp(spread * RandomLattice.normal(quantile)));
      }
    }
  }
}
