package dev.rvplan.power;

import dev.rvplan.model.Rarity;
import dev.rvplan.numerics.Variates;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** Runs a test on the simulated counts of a gene's variants, without drawing any people. */
final class CountedGene {
  private final GeneFormula.OnCounts test;
  private final Rarity rarity;
  private final long draws;
  private final Variates random;
  private final IntArrayList copies = new IntArrayList();
  private final DoubleArrayList observed = new DoubleArrayList();

  /** Starts one study of so many chromosomes. */
  CountedGene(GeneFormula.OnCounts test, Rarity rarity, long draws, Variates random) {
    this.test = test;
    this.rarity = rarity;
    this.draws = draws;
    this.random = random;
  }

  /** Draws the copies of so many true variants of one kind. */
  void add(CalledCopies each, int count) {
    for (int left = each.kept() > 0 ? random.binomial(count, -Math.expm1(-each.mean())) : 0;
        left > 0;
        left--) {
      int mac = random.positivePoisson(each.mean());
      if (rarity.holds(mac, 0, draws)) {
        copies.add(mac);
        observed.add(test.observe(each, mac, random));
      }
    }
  }

  boolean rejects() {
    return test.rejects(copies, observed);
  }
}
