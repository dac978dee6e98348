package dev.rvplan.simulate;

import dev.rvplan.model.Effect;
import dev.rvplan.model.FrequencyNodes;
import dev.rvplan.numerics.RandomLattice;
import dev.rvplan.numerics.Special;
import dev.rvplan.numerics.Variates;
import dev.rvplan.numerics.WilsonHilferty;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the entries of one {@link DrawnGene} after another. A few haplotypes of a kind are drawn
 * one by one. Many become a few entries that keep the mean and variance of their sum.
 */
final class GeneBuilder {
  private static final int MOST_SINGLY = 6;
  private static final int STAND_INS = 4;

  /** From this mean on, a band's number of haplotypes is taken as normal. */
  private static final double MANY = 12;

  /** The net effects that one variant can have, and the chance of each. */
  private final int[] nets;

  private final double[] chances;
  private final boolean addsUp;
  private final double unlinked;
  private final double[] linked;
  private final RandomLattice lattice;
  private final Variates random;
  private int[] kinds = new int[64];
  private float[] counts = new float[64];
  private int size;
  private int seen;

  GeneBuilder(
      @Nullable Effect effect, List<Double> variants, RandomLattice lattice, Variates random) {
    this.lattice = lattice;
    this.random = random;
    // A fitted effect is what each allele showed, so it holds that of its neighbours already.
    addsUp = effect != null;
    double causal = effect == null ? 1 : effect.causalFraction();
    double opposite = effect == null ? 0 : causal * effect.protectiveFraction();
    double[] all = {opposite, 1 - causal, causal - opposite};
    nets = IntStream.rangeClosed(-1, 1).filter(net -> all[net + 1] > 0).toArray();
    chances = Arrays.stream(all).filter(chance -> chance > 0).toArray();
    unlinked = variants.get(0);
    linked = new double[unlinked < 1 ? variants.size() - 1 : 0];
    Arrays.setAll(linked, i -> variants.get(i + 1) + (i == 0 ? 0 : linked[i - 1]));
  }

  /** A gamma variate with mean 1; by Wilson and Hilferty's cube root where that is close. */
  double gamma(double shape) {
    if (shape < 2) {
      return random.gamma(shape) / shape;
    }
    return WilsonHilferty.gamma(shape, lattice.normal());
  }

  private int net(double uniform, int variants) {
    int kind = 0;
    for (double left = uniform - chances[0];
        left > 0 && kind + 1 < nets.length;
        left -= chances[kind]) {
      kind++;
    }
    int net = nets[kind];
    for (int more = 1; addsUp && more < variants; more++) {
      net += net(random.uniform(), 1);
    }
    return net;
  }

  private void add(int node, int net, int variants, double count) {
    if (size == kinds.length) {
      kinds = Arrays.copyOf(kinds, 2 * size);
      counts = Arrays.copyOf(counts, 2 * size);
    }
    kinds[size] = DrawnGene.kind(node, net, variants);
    counts[size++] = (float) count;
  }

  /** Adds haplotypes that the pilot saw, each of which the test counts so many times. */
  void addSeen(NodeLaw law, int variants, int count, double weight) {
    if (count <= MOST_SINGLY || variants > 1) {
      int drawn = Math.min(count, 4 * MOST_SINGLY);
      for (int i = 0; i < drawn; i++) {
        add(
            law.at(lattice.next()),
            net(nets.length > 1 ? lattice.next() : 0, variants),
            variants,
            (double) count / drawn);
      }
    } else {
      int left = count;
      double rest = 1;
      for (int kind = 0; kind < nets.length; kind++) {
        int own = kind == nets.length - 1 ? left : binomial(left, chances[kind] / rest);
        addMany(law, nets[kind], own);
        left -= own;
        rest -= chances[kind];
      }
    }
    for (; seen < size; seen++) {
      counts[seen] *= (float) weight;
    }
  }

  private int binomial(int trials, double chance) {
    double uniform = lattice.next();
    double rarer = Math.min(chance, 1 - chance);
    int count = 0;
    if (trials * rarer > 15) {
      double z = RandomLattice.normal(uniform);
      count =
          (int)
              Math.max(
                  0,
                  Math.min(
                      trials,
                      Math.rint(trials * rarer + z * Math.sqrt(trials * rarer * (1 - rarer)))));
    } else {
      double term = Math.exp(trials * Math.log1p(-rarer));
      for (double sum = term; sum <= uniform && count < trials; sum += term) {
        term *= (trials - count) * rarer / (++count * (1 - rarer));
      }
    }
    return rarer == chance ? count : trials - count;
  }

  private void addMany(NodeLaw law, int net, int count) {
    double place = lattice.next();
    if (count <= MOST_SINGLY) {
      for (int i = 0; i < count; i++) {
        add(law.at(i == 0 ? place : random.uniform()), net, 1, 1);
      }
      return;
    }
    double sum =
        count
            * law.mean
            * WilsonHilferty.gamma(
                count * law.mean * law.mean / (law.variance + 1e-300), RandomLattice.normal(place));
    double offset = random.uniform();
    for (int i = 0; i < STAND_INS; i++) {
      int node = law.sizeBiased().at((i + offset) / STAND_INS);
      add(node, net, 1, sum / STAND_INS / FrequencyNodes.at(node));
    }
  }

  void addUnseen(NodeLaw band, double share) {
    for (int kind = 0; kind < nets.length; kind++) {
      double expected = share * band.total * unlinked * chances[kind];
      double uniform = lattice.next();
      double count =
          expected > MANY
              ? expected + Math.sqrt(expected) * RandomLattice.normal(uniform)
              : Special.poissonQuantile(expected, uniform);
      if (count > 2) {
        int node = band.sizeBiased().at(random.uniform());
        add(node, nets[kind], 1, count * band.mean / FrequencyNodes.at(node));
      }
      for (int i = 0; count <= 2 && i < count; i++) {
        add(band.at(random.uniform()), nets[kind], 1, 1);
      }
    }
    int count =
        linked.length == 0
            ? 0
            : Special.poissonQuantile(share * band.total * (1 - unlinked), lattice.next());
    int drawn = Math.min(count, STAND_INS);
    for (int i = 0; i < drawn; i++) {
      int variants = 2 + random.pick(linked, linked.length);
      int node = (count > drawn ? band.sizeBiased() : band).at(random.uniform());
      add(
          node,
          net(random.uniform(), variants),
          variants,
          count > drawn ? count * band.mean / drawn / FrequencyNodes.at(node) : 1);
    }
  }

  /** The cumulative frequency of the alleles so far, over so many nodes. */
  double frequency(int nodes) {
    double sum = 0;
    for (int entry = 0; entry < size; entry++) {
      int node = DrawnGene.nodeOf(kinds[entry]);
      sum +=
          node < nodes
              ? counts[entry] * DrawnGene.variantsOf(kinds[entry]) * FrequencyNodes.at(node)
              : 0;
    }
    return sum;
  }

  /** The gene, with a factor applied to its entries on so many nodes. The next starts empty. */
  DrawnGene finish(int nodes, double share, double rare, double factor) {
    float[] scaled = Arrays.copyOf(counts, size);
    DrawnGene.scale(kinds, scaled, nodes, factor);
    DrawnGene gene =
        new DrawnGene(
            Arrays.copyOf(kinds, size),
            scaled,
            seen,
            share * factor,
            rare * factor,
            1,
            random.normal());
    size = 0;
    seen = 0;
    return gene;
  }
}
