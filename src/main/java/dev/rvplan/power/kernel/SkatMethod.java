package dev.rvplan.power.kernel;

import dev.rvplan.model.Arm;
import dev.rvplan.model.Design;
import dev.rvplan.model.Groups;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.power.GeneFormula;
import dev.rvplan.power.TestMethod;
import dev.rvplan.power.TestMethod.Trait;
import dev.rvplan.simulate.Scenario;
import dev.rvplan.simulate.SimulatedVariant;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;

/**
 * The sequence kernel association test of Wu et al. (2011), for unlinked variants and no
 * covariates, with the exact null of {@link SkatTail}.
 */
public final class SkatMethod extends TestMethod {
  public static final String NAME = "skat";

  private static final int STEPS = 32;

  public SkatMethod() {
    super(NAME, LinearSkatMethod.NAME, List.of("Wu et al. 2011"), traits());
  }

  /** The traits of every kernel test, and some more. */
  static Trait[] traits(Trait... more) {
    return Stream.concat(
            Stream.of(more),
            Stream.of(
                Trait.POOLS_ARMS,
                Trait.TAKES_WEIGHTS,
                Trait.WEIGHTED_BY_DEFAULT,
                Trait.UNDIRECTED,
                Trait.MAF_BY_DEFAULT))
        .toArray(Trait[]::new);
  }

  @Override
  public String describe(AssociationTest test, Design design) {
    return test.weights() + "sequence kernel association test (SKAT) of variants";
  }

  @Override
  public NullRate nullRate(boolean drifts) {
    return drifts ? NullRate.CORRECTED : NullRate.NOMINAL;
  }

  @Override
  public GeneFormula formula(AssociationTest test, Scenario study, Groups groups) {
    Design design = groups.table();
    long chromosomes = groups.chromosomes();
    double share = design.caseShare();
    SkatTail tail = new SkatTail(copies -> test.weight(copies, chromosomes), share, 4);
    return new KernelFormula(
        test.level(),
        design,
        0,
        (copies, inCases) -> {
          Int2IntOpenHashMap variants = new Int2IntOpenHashMap();
          double q = 0;
          for (int i = 0; i < copies.size(); i++) {
            // High MACs are rounded to a few, whose null is kept, and their scores scaled to match.
            int mac = copies.getInt(i);
            int step = Integer.highestOneBit(mac) / 8;
            int rounded = step < 2 ? mac : (mac + step / 2) / step * step;
            double score = test.weight(rounded, chromosomes) * (inCases.getDouble(i) - mac * share);
            variants.addTo(rounded, 1);
            q += score * score * rounded / mac;
          }
          int[] macs = variants.keySet().intStream().sorted().toArray();
          return tail.pValue(
                  q, macs, Arrays.stream(macs).map(variants::get).toArray(), test.level())
              <= test.level();
        });
  }

  @Override
  public PValue pValue(AssociationTest test, Scenario scenario, Design design) {
    return study -> {
      IntToDoubleFunction weights = copies -> test.weight(copies, study.draws());
      SortedMap<Integer, Integer> variants = new TreeMap<>();
      double q = 0;
      for (SimulatedVariant variant : test.pooledRare(study)) {
        variants.merge(variant.copies(), 1, Integer::sum);
        q +=
            Math.pow(
                weights.applyAsDouble(variant.copies())
                    * (variant.copies(Arm.CASES) - variant.copies() * design.caseShare()),
                2);
      }
      return new SkatTail(weights, design.caseShare(), STEPS)
          .pValue(
              q,
              variants.keySet().stream().mapToInt(key -> key).toArray(),
              variants.values().stream().mapToInt(count -> count).toArray(),
              0);
    };
  }
}
