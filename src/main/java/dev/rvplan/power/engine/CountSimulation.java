package dev.rvplan.power.engine;

import dev.rvplan.gene.DrawnGene;
import dev.rvplan.gene.HaplotypeKind;
import dev.rvplan.numerics.Variates;
import dev.rvplan.power.CalledCopies;
import dev.rvplan.power.GeneFormula;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.function.ObjIntConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Runs a mask's test on simulated counts of each variant, without drawing any people. The studies
 * are fixed, so that nearby designs see nearly the same ones.
 */
final class CountSimulation {
  /** Enough for a standard error of 0.0035 at most. */
  private static final int STUDIES = 20_000;

  private static final int BRIEF_STUDIES = 600;
  private static final int LEAST_STUDIES = 100;

  /**
   * A gene of more variants than this gets fewer studies; it is also nearer to what the formula
   * assumes.
   */
  private static final double MOST_VARIANTS = 300;

  /**
   * For its rate with no effect, a gene is cut down to so many, and is if anything further from
   * normal.
   */
  private static final double MOST_NULL_VARIANTS = 200;

  private static final int NULL_GENES = 1021;

  private final MaskPower power;
  private final DoubleFunction<DrawnGene> genes;
  private final double variants;

  /** Sets up studies of the genes at even steps from 0 to 1. */
  CountSimulation(MaskPower power, DoubleFunction<DrawnGene> genes) {
    this.power = power;
    this.genes = genes;
    GeneFormula.Counted middle = power.counted(genes.apply(0.5));
    variants = Math.max(middle.inCases(), middle.inControls()) / power.dispersion();
  }

  /** What the real test shows of the formula. */
  Correction correction(GeneFormula.OnCounts test, Precision precision) {
    double part = Math.min(1, MOST_VARIANTS / variants);
    if (part * STUDIES < LEAST_STUDIES) {
      return Correction.NONE;
    }
    int studies =
        (int)
            Math.max(
                LEAST_STUDIES, part * (precision == Precision.BRIEF ? BRIEF_STUDIES : STUDIES));
    ToDoubleFunction<DrawnGene> formula = power.ofWholeGenes();
    Correction.Builder found = new Correction.Builder();
    for (int study = 0; study < studies; study++) {
      DrawnGene gene = whole((study + 0.5) / studies, 1);
      double probit = formula.applyAsDouble(gene);
      if (Correction.covers(probit)) {
        Variates random = new Variates(0, study);
        IntArrayList copies = new IntArrayList();
        DoubleArrayList observed = new DoubleArrayList();
        draw(
            gene,
            random,
            (called, mac) -> {
              copies.add(mac);
              observed.add(test.observe(called, mac, random));
            });
        found.add(probit, test.rejects(copies, observed));
      }
    }
    return found.build(studies);
  }

  /** The rate at which the test rejects, where the model has no effect. */
  double nullRate() {
    return (power.called.model.study().drifts(power.called.groups.design())
            ? OptionalDouble.empty()
            : power.formula.nullRate(
                (place, random) -> {
                  IntArrayList copies = new IntArrayList();
                  draw(
                      whole(place, Math.min(1, MOST_NULL_VARIANTS / variants)),
                      random,
                      (called, mac) -> copies.add(mac));
                  return copies;
                }))
        .orElseGet(
            () -> {
              GeneFormula.OnCounts test = power.formula.onCounts();
              Correction correction =
                  test == null ? Correction.NONE : correction(test, Precision.REPORTED);
              return IntStream.range(0, NULL_GENES)
                  .mapToDouble(
                      gene ->
                          power.probit(genes.apply((gene + 0.5) / NULL_GENES), Precision.REPORTED))
                  .map(correction::chance)
                  .average()
                  .orElseThrow();
            });
  }

  private DrawnGene whole(double place, double part) {
    return genes.apply(place).whole(power.called.kinds, kind -> part * power.weight(kind));
  }

  private void draw(DrawnGene gene, Variates random, ObjIntConsumer<CalledCopies> sink) {
    for (int cell : power.cells) {
      for (int entry = gene.start(cell); entry < gene.end(cell); entry++) {
        HaplotypeKind kind = power.called.kinds.get(gene.kind(entry));
        CalledCopies called = power.called.of(gene.kind(entry));
        double count = gene.count(entry) * power.called.sites(kind);
        if (called.copies() > 0) {
          called.law().draw((int) count, random, mac -> sink.accept(called, mac));
        }
      }
    }
  }
}
