package dev.rvplan.gene;

import dev.rvplan.model.FrequencyNodes;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the kinds of haplotype that genes are drawn with. A test works out what each kind adds to
 * its statistic once, and that then serves every gene. For one thread.
 */
public final class HaplotypeKinds {
  private final List<HaplotypeKind> all = new ArrayList<>();
  private final Map<List<Object>, Family> families = new HashMap<>();
  private final DoubleArrayList strengths = DoubleArrayList.of(1);
  private int distributions;

  /** The kinds that differ only in frequency and effect. */
  public final class Family {
    final int cell;
    final int variants;
    final HaplotypeKind.Origin origin;
    final List<Double> spread;
    private final Long2IntOpenHashMap numbers = new Long2IntOpenHashMap(4, 0.5f);

    private final Int2ObjectOpenHashMap<Family> relatives = new Int2ObjectOpenHashMap<>(1);

    private Family(int cell, int variants, HaplotypeKind.Origin origin, List<Double> spread) {
      this.cell = cell;
      this.variants = variants;
      this.origin = origin;
      this.spread = spread;
      numbers.defaultReturnValue(-1);
    }

    int number(int node, int layer, int net, double strength) {
      return number(node, null, layer, net, strength);
    }

    int number(NodeDistribution frequencies, int layer, int net, double strength) {
      if (frequencies.number < 0) {
        frequencies.number = distributions++;
      }
      return number(FrequencyNodes.COUNT + frequencies.number, frequencies, layer, net, strength);
    }

    private int number(
        int row, @Nullable NodeDistribution frequencies, int layer, int net, double strength) {
      long key =
          ((long) row << 32)
              + (strength == 1 ? 0 : place(strength) << 10)
              + (layer << 5)
              + net
              + 16;
      int number = numbers.get(key);
      if (number < 0) {
        number = all.size();
        numbers.put(key, number);
        all.add(
            new HaplotypeKind(
                this,
                layer,
                net,
                strength,
                frequencies == null ? row : frequencies.typicalNode,
                frequencies));
      }
      return number;
    }

    Family withVariants(int other) {
      return other == variants
          ? this
          : relatives.computeIfAbsent(other, (int any) -> family(cell, other, origin, spread));
    }
  }

  private int place(double strength) {
    if (!strengths.contains(strength)) {
      strengths.add(strength);
    }
    return strengths.indexOf(strength);
  }

  Family family(int cell, int variants, HaplotypeKind.Origin origin, List<Double> spread) {
    return families.computeIfAbsent(
        List.of(cell, variants, origin, spread), any -> new Family(cell, variants, origin, spread));
  }

  public HaplotypeKind get(int number) {
    return all.get(number);
  }

  public int size() {
    return all.size();
  }
}
