package dev.rvplan.gene;

import dev.rvplan.fit.genes.Cell;
import dev.rvplan.model.FrequencyNodes;
import dev.rvplan.numerics.RandomLattice;
import dev.rvplan.numerics.Special;
import dev.rvplan.numerics.Variates;
import dev.rvplan.numerics.WilsonHilferty;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Draws the haplotypes of one cell. A few of a kind are drawn one by one. Many become one entry
 * that keeps the mean and variance of their cumulative frequency.
 */
final class CellSampler {
  private static final int MOST_SINGLY = 3;
  private static final int MOST_LINKED_SINGLY = 24;
  private static final int STAND_INS = 4;

  /** From this mean on, a band's number of haplotypes is taken as continuous. */
  private static final double MANY = 12;

  /** What one draw of a gene is made with. */
  static final class Draw {
    final GeneEntries entries;
    final RandomLattice lattice;
    final Variates random;
    double strength = 1;

    Draw(GeneEntries entries, RandomLattice lattice, Variates random) {
      this.entries = entries;
      this.lattice = lattice;
      this.random = random;
    }
  }

  final int index;
  final Cell cell;
  final List<EffectLayer> layers;
  private final HaplotypeKinds kinds;
  private final int size;

  /** By layer: the net effects that one variant can have, and the chance of each. */
  private final int[][] nets;

  private final double[][] chances;
  private final int[] layerOf = new int[FrequencyNodes.COUNT];
  private final boolean alike;
  private final double unlinked;

  /** The cumulative chances that a linked haplotype carries 2, 3, ... variants. */
  private final double[] linked;

  private final HaplotypeKinds.Family seen;
  private final HaplotypeKinds.Family mutations;
  private final HaplotypeKinds.Family explained;

  /** Its part of the cases that its mask explains; 0 under any other kind of effect. */
  private final double explains;

  private final IdentityHashMap<List<Double>, HaplotypeKinds.Family> unseen =
      new IdentityHashMap<>();

  CellSampler(int index, GeneModel.CellModel model, List<Double> variants, HaplotypeKinds kinds) {
    this.index = index;
    this.kinds = kinds;
    cell = model.cell();
    layers = model.layers();
    size = kinds.family(index, 1, HaplotypeKind.Origin.SIZE, List.of()).number(0, 0, 0, 1);
    seen = kinds.family(index, 1, HaplotypeKind.Origin.SEEN, List.of());
    mutations = kinds.family(index, 1, HaplotypeKind.Origin.MUTATION, List.of());
    explained = kinds.family(index, 1, HaplotypeKind.Origin.EXPLAINED, List.of());
    explains = model.explains();
    nets = new int[layers.size()][];
    chances = new double[layers.size()][];
    for (int layer = layers.size() - 1; layer >= 0; layer--) {
      EffectLayer own = layers.get(layer);
      nets[layer] =
          IntStream.rangeClosed(-1, EffectLayer.MOST_NET)
              .filter(net -> own.share(net) > 0)
              .toArray();
      chances[layer] = Arrays.stream(nets[layer]).mapToDouble(own::share).toArray();
      Arrays.fill(layerOf, 0, own.nodes(), layer);
    }
    alike = Arrays.stream(nets).allMatch(own -> own.length == 1);
    unlinked = variants.get(0);
    linked = new double[unlinked < 1 ? variants.size() - 1 : 0];
    Arrays.setAll(linked, i -> variants.get(i + 1) + (i == 0 ? 0 : linked[i - 1]));
  }

  HaplotypeKinds.Family seenFamily(int variants, List<Double> spread) {
    return spread.isEmpty()
        ? seen.withVariants(variants)
        : kinds.family(index, variants, HaplotypeKind.Origin.SEEN, spread);
  }

  HaplotypeKinds.Family unseenFamily(List<Double> spread) {
    return unseen.computeIfAbsent(
        spread, any -> kinds.family(index, 1, HaplotypeKind.Origin.UNSEEN, spread));
  }

  void addSize(GeneEntries entries, double share) {
    entries.add(size, share);
  }

  /** Adds the cell's part of the cases that the gene explains, if the effect is given so. */
  void addExplained(GeneEntries entries, double strength) {
    if (explains > 0 && strength != 0) {
      entries.add(explained.number(0, 0, 1, strength), explains);
    }
  }

  /**
   * Adds new mutations at a rate. Each is at another site, so their effects come in their shares.
   */
  void addMutations(GeneEntries entries, double rate, double strength) {
    for (int kind = 0; kind < nets[0].length; kind++) {
      entries.add(mutations.number(0, 0, nets[0][kind], strength), rate * chances[0][kind]);
    }
  }

  private int net(int layer, double uniform) {
    int kind = 0;
    for (double left = uniform - chances[layer][0];
        left > 0 && kind + 1 < nets[layer].length;
        left -= chances[layer][kind]) {
      kind++;
    }
    return nets[layer][kind];
  }

  /** Adds haplotypes of one frequency, whose effect follows from a uniform number. */
  void addAt(Draw draw, HaplotypeKinds.Family family, int node, double uniform, double count) {
    int layer = layerOf[node];
    int net = net(layer, uniform);
    if (family.variants > 1 && layers.get(layer).addsUp()) {
      for (int more = 1; more < family.variants; more++) {
        net += net(layer, draw.random.uniform());
      }
      net = Math.max(-EffectLayer.MOST_NET, Math.min(EffectLayer.MOST_NET, net));
    }
    draw.entries.add(family.number(node, layer, net, draw.strength), count);
  }

  /** Adds so many haplotypes of each effect as are expected. */
  void addExpected(
      GeneEntries entries,
      HaplotypeKinds.Family family,
      NodeDistribution frequencies,
      double count,
      double strength) {
    int layer = layerOf[frequencies.typicalNode];
    for (int kind = 0; kind < nets[layer].length; kind++) {
      entries.add(
          family.number(frequencies, layer, nets[layer][kind], strength),
          count * chances[layer][kind]);
    }
  }

  /** Adds haplotypes of a given cumulative frequency, of which only the effects are drawn. */
  void addMany(
      Draw draw, HaplotypeKinds.Family family, NodeDistribution frequencies, double count) {
    int layer = layerOf[frequencies.typicalNode];
    int parts = alike ? 1 : (int) Special.clamp(Math.rint(count), 1, 2 * STAND_INS);
    for (int part = 0; part < parts; part++) {
      draw.entries.add(
          family.number(frequencies, layer, net(layer, draw.random.uniform()), draw.strength),
          count / parts);
    }
  }

  /** Adds so many haplotypes, whose frequencies are drawn from one distribution. */
  void addSeen(Draw draw, HaplotypeKinds.Family family, NodeDistribution frequencies, int count) {
    if (count <= MOST_SINGLY || family.variants > 1) {
      int drawn = Math.min(count, MOST_LINKED_SINGLY);
      for (int i = 0; i < drawn; i++) {
        addAt(
            draw,
            family,
            frequencies.at(draw.lattice.next()),
            alike ? 0 : draw.lattice.next(),
            (double) count / drawn);
      }
      return;
    }
    int layer = layerOf[frequencies.typicalNode];
    int left = count;
    double rest = 1;
    for (int kind = 0; kind < nets[layer].length; kind++) {
      int own =
          kind == nets[layer].length - 1
              ? left
              : Special.binomialQuantile(left, chances[layer][kind] / rest, draw.lattice.next());
      double place = draw.lattice.next();
      if (own > MOST_SINGLY) {
        double shape = own * frequencies.mean * frequencies.mean / (frequencies.variance + 1e-300);
        draw.entries.add(
            family.number(frequencies, layer, nets[layer][kind], draw.strength),
            own * WilsonHilferty.gamma(shape, RandomLattice.normal(place)));
      }
      for (int i = 0; own <= MOST_SINGLY && i < own; i++) {
        draw.entries.add(
            family.number(
                frequencies.at(i == 0 ? place : draw.random.uniform()),
                layer,
                nets[layer][kind],
                draw.strength),
            1);
      }
      left -= own;
      rest -= chances[layer][kind];
    }
  }

  /** Adds a Poisson number of a band's haplotypes. */
  void addUnseen(Draw draw, HaplotypeKinds.Family family, NodeDistribution band, double share) {
    if (band.first() == 0) {
      // No study sees one of the rarest twice, so their number adds nothing to the noise of its
      // counts.
      addExpected(draw.entries, family, band, share * band.total * unlinked, draw.strength);
    }
    int layer = layerOf[band.typicalNode];
    for (int kind = 0; band.first() > 0 && kind < nets[layer].length; kind++) {
      double expected = share * band.total * unlinked * chances[layer][kind];
      double uniform = draw.lattice.next();
      double count =
          expected > MANY
              ? expected
                  * WilsonHilferty.gamma(
                      expected / (1 + band.variance / (band.mean * band.mean)),
                      RandomLattice.normal(uniform))
              : Special.poissonQuantile(expected, uniform);
      if (count > MOST_SINGLY) {
        draw.entries.add(family.number(band, layer, nets[layer][kind], draw.strength), count);
      }
      for (int i = 0; count <= MOST_SINGLY && i < count; i++) {
        draw.entries.add(
            family.number(band.at(draw.random.uniform()), layer, nets[layer][kind], draw.strength),
            1);
      }
    }
    if (linked.length > 0) {
      addLinked(
          draw,
          family,
          band,
          Special.poissonQuantile(share * band.total * (1 - unlinked), draw.lattice.next()));
    }
  }

  private void addLinked(
      Draw draw, HaplotypeKinds.Family family, NodeDistribution band, int count) {
    int drawn = Math.min(count, STAND_INS);
    for (int i = 0; i < drawn; i++) {
      int node = (count > drawn ? band.sizeBiased() : band).at(draw.random.uniform());
      addAt(
          draw,
          family.withVariants(2 + draw.random.pick(linked, linked.length)),
          node,
          draw.random.uniform(),
          count > drawn ? count * band.mean / drawn / FrequencyNodes.at(node) : 1);
    }
  }
}
