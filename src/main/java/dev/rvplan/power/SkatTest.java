package dev.rvplan.power;

import dev.rvplan.common.Citation;
import dev.rvplan.model.Arm;
import dev.rvplan.model.Design;
import dev.rvplan.model.Groups;
import dev.rvplan.power.TestMethod.Trait;
import dev.rvplan.simulate.Scenario;
import dev.rvplan.simulate.SimulatedVariant;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;

/**
 * The sequence kernel association test of Wu et al. (2011), for unlinked variants and no
 * covariates, with the exact null of {@link SkatTail}.
 */
final class SkatTest implements TestMethod {
  static final String NAME = "skat";

  private static final int STEPS = 32;

  static final Citation WU =
      new Citation(
          "Wu et al. 2011",
          "Wu MC, Lee S, Cai T, Li Y, Boehnke M, Lin X (2011). Rare-variant association testing for"
              + " sequencing data with the sequence kernel association test. American Journal of"
              + " Human Genetics 89:82-93.");

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Set<Trait> traits() {
    return EnumSet.of(
        Trait.POOLS_ARMS,
        Trait.TAKES_WEIGHTS,
        Trait.WEIGHTED_BY_DEFAULT,
        Trait.UNDIRECTED,
        Trait.MAF_BY_DEFAULT);
  }

  @Override
  public String forOneGroup() {
    return LinearSkatTest.NAME;
  }

  @Override
  public List<Citation> citations() {
    return List.of(WU);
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
    long draws = groups.chromosomes();
    double share = design.caseShare();
    SkatTail tail = new SkatTail(copies -> test.weight(copies, draws), share, 4);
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
            double score = test.weight(rounded, draws) * (inCases.getDouble(i) - mac * share);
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
