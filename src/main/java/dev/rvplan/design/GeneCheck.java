package dev.rvplan.design;

import dev.rvplan.fit.Fit;
import dev.rvplan.fit.FittedGene;
import dev.rvplan.model.Design;
import dev.rvplan.numerics.Variates;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.power.SimulatedPower;
import dev.rvplan.power.TestProcedure;
import dev.rvplan.simulate.DrawnGene;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A run of simulated studies of genes. Each draws one gene from its posterior, then people in each
 * mask, and runs the real test on them.
 *
 * @param fit cut down to the genes that the run needs
 * @param genes for each study, its gene's place among those
 * @param first the number of the first study
 */
public record GeneCheck(Fit fit, List<Integer> genes, int first) {

  /** The studies from one number up to another, of so many that go evenly through all the genes. */
  public static GeneCheck of(Fit fit, List<FittedGene> all, int from, int to, int studies) {
    List<Integer> places =
        IntStream.range(from, to)
            .mapToObj(study -> (int) ((study + 0.5) * all.size() / studies))
            .toList();
    List<Integer> distinct = places.stream().distinct().toList();
    return new GeneCheck(
        fit.only(distinct.stream().map(all::get).toList()),
        places.stream().map(place -> Collections.binarySearch(distinct, place)).toList(),
        from);
  }

  /** Runs them, with the plan's own test unless a procedure is given. */
  public SimulatedPower run(
      Testing testing,
      AssociationTest test,
      @Nullable TestProcedure procedure,
      Design design,
      long seed) {
    Masks masks = Masks.of(fit, testing, test);
    List<TestProcedure> procedures =
        masks.models.stream()
            .map(
                model ->
                    procedure != null
                        ? procedure
                        : model.test().procedure(model.scenario(), design))
            .toList();
    long rejections = 0;
    for (int i = 0; i < genes.size(); i++) {
      boolean found = false;
      long stream = seed * 10_000_019 + first + i;
      for (int mask = 0; mask < procedures.size() && !found; mask++) {
        DrawnGene gene =
            masks
                .draw(
                    masks.posterior(fit.genes().genes().get(genes.get(i)), mask), mask, 1, stream)[
                0];
        found =
            procedures
                .get(mask)
                .rejects(
                    masks
                        .models
                        .get(mask)
                        .sampler(gene, design)
                        .draw(new Variates(stream, -1 - masks.group(mask))));
      }
      rejections += found ? 1 : 0;
    }
    return new SimulatedPower(rejections, genes.size());
  }
}
