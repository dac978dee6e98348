package dev.rvplan.simulate;

import dev.rvplan.common.Tuning;
import dev.rvplan.fit.GeneRate;
import dev.rvplan.fit.MaskFit;
import dev.rvplan.model.Draws;
import dev.rvplan.model.Effect;
import dev.rvplan.model.FrequencyNodes;
import dev.rvplan.numerics.RandomLattice;
import dev.rvplan.numerics.Variates;
import dev.rvplan.pilot.Haplotypes;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The posterior of a mask's genes, given the pilot and the reference.
 *
 * <p>A haplotype that was called n times in N draws has the density θⁿ (1 − φθ)^(N−n) ν(dθ). Unseen
 * ones are a Poisson process with the rate s (1 − φθ)^N ν(dθ), and the gene's share s is gamma. A
 * reference's cumulative frequency then pulls each draw towards itself, on the log scale and by the
 * two sources' precisions, and the allowance between cohorts spreads the draws out. For one thread.
 */
public final class GenePosterior {
  /**
   * Unseen haplotypes are drawn in bands of frequency of this ratio, and in one below the first.
   */
  private static final double BAND = Math.E;

  private static final double FIRST_BAND = 1e-7;

  private final MaskFit mask;
  private final double[] weights;
  private final double limit;

  /** The nodes that a reference's frequency adds up, and those that differ between cohorts. */
  private final int cap;

  private final int scaled;
  private final double meanLinked;
  private final List<NodeLaw> unseenIfCovered;
  private final List<NodeLaw> unseenOtherwise;
  private final Int2ObjectOpenHashMap<NodeLaw> byCopies = new Int2ObjectOpenHashMap<>();

  /** The posterior for a test of alleles up to a MAF, which is 0 if it limits them by MAC. */
  public GenePosterior(MaskFit mask, double mostFrequency) {
    this.mask = mask;
    limit = mostFrequency > 0 ? mostFrequency : Tuning.REFERENCE_MAF;
    weights = FrequencyNodes.weights(mask.measure());
    cap = FrequencyNodes.upTo(mask.allowance().plain() ? limit : Tuning.REFERENCE_MAF);
    scaled = Math.max(cap, FrequencyNodes.upTo(limit));
    meanLinked =
        IntStream.range(0, mask.linked().size())
            .mapToDouble(i -> (i + 1) * mask.linked().get(i))
            .sum();
    unseenIfCovered = bands(mask.pilot());
    unseenOtherwise = bands(Draws.NONE);
  }

  private List<NodeLaw> bands(Draws pilot) {
    double[] unseen = new double[weights.length];
    Arrays.setAll(
        unseen,
        node ->
            weights[node] / meanLinked * Math.exp(logMissed(pilot, node, (double) pilot.count())));
    List<NodeLaw> bands = new ArrayList<>();
    int from = 0;
    for (double top = FIRST_BAND;
        from < unseen.length && FrequencyNodes.at(from) * pilot.read() < 12;
        top *= BAND) {
      bands.add(new NodeLaw(unseen, from, FrequencyNodes.upTo(top), cap));
      from = FrequencyNodes.upTo(top);
    }
    return bands;
  }

  private static double logMissed(Draws pilot, int node, double draws) {
    return draws * Math.log1p(-pilot.callProbability() * FrequencyNodes.at(node));
  }

  private NodeLaw seen(int copies) {
    NodeLaw known = byCopies.get(copies);
    if (known == null) {
      double[] logs = new double[weights.length];
      Arrays.setAll(
          logs,
          node ->
              Math.log(Math.max(weights[node], Double.MIN_NORMAL))
                  + copies * Math.log(FrequencyNodes.at(node))
                  + logMissed(
                      mask.pilot(), node, (double) Math.max(0, mask.pilot().count() - copies)));
      double top = Arrays.stream(logs).max().orElseThrow();
      int[] likely =
          IntStream.range(0, logs.length).filter(node -> logs[node] > top - 20).toArray();
      Arrays.setAll(logs, node -> Math.exp(logs[node] - top));
      known = new NodeLaw(logs, likely[0], likely[likely.length - 1] + 1, cap);
      byCopies.put(copies, known);
    }
    return known;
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
    private final List<NodeLaw> bands;
    private final double mean;

    /** The reference frequency's weight, and the deviation of the log of the cohort's factor. */
    private final double pull;

    private final double spread;

    private Of(GeneRate rate, List<Haplotypes> haplotypes) {
      this.rate = rate;
      this.haplotypes = haplotypes;
      laws = haplotypes.stream().map(each -> seen(mask.copiesOf(each))).toList();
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
        sum += each.count() * each.variants() * law.rareMean;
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
          gene.addSeen(laws.get(i), haplotypes.get(i).variants(), haplotypes.get(i).count());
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
