package dev.rvplan.testing;

import dev.rvplan.calling.Protocol;
import dev.rvplan.design.WholeStudy;
import dev.rvplan.model.Arm;
import dev.rvplan.model.ArmDraws;
import dev.rvplan.model.BetaProcess;
import dev.rvplan.model.CohortModel;
import dev.rvplan.model.Design;
import dev.rvplan.model.Dispersion;
import dev.rvplan.model.Drift;
import dev.rvplan.model.Effect;
import dev.rvplan.model.RateMeasure;
import dev.rvplan.numerics.Variates;
import dev.rvplan.pilot.Spectrum;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.power.SimulatedPower;
import dev.rvplan.power.TestProcedure;
import dev.rvplan.simulate.Population;
import dev.rvplan.simulate.Scenario;
import dev.rvplan.simulate.SimulatedStudy;
import dev.rvplan.simulate.StudySampler;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Short ways to set up models and tests. */
public final class Scenarios {
  /** Diploid people whose every copy is called. */
  public static final Protocol PERFECT = new Protocol(2, depth -> 1, false);

  private Scenarios() {}

  public static Scenario of(CohortModel model, Protocol protocol) {
    return new Scenario(model, protocol, ArmDraws.NONE, Dispersion.NONE);
  }

  public static Protocol paper(int ploidy) {
    return Protocol.PAPER.adapted(ploidy, null);
  }

  public static CohortModel effect(
      BetaProcess population, double oddsRatio, double causal, double protective) {
    return new Effect(oddsRatio, causal, 0, protective, 0, true, Drift.NONE)
        .on(RateMeasure.of(population));
  }

  public static double power(AssociationTest test, Scenario scenario, Design design) {
    return new WholeStudy(test, scenario).power(design);
  }

  /** The rate at which the real test rejects on simulated genotypes. */
  public static double simulatedPower(
      AssociationTest test, Scenario scenario, Design design, int replicates) {
    StudySampler sampler = scenario.sampler(design, 1);
    TestProcedure procedure = test.procedure(scenario, design);
    return IntStream.range(0, 4)
        .parallel()
        .mapToObj(
            part ->
                SimulatedPower.run(
                    sampler, procedure, 1, replicates * part / 4, replicates * (part + 1) / 4))
        .reduce(SimulatedPower::plus)
        .orElseThrow()
        .power();
  }

  /** A pilot's spectrum with Poisson counts around the model's. */
  public static Spectrum drawSpectrum(
      String name, BetaProcess process, int draws, double phi, Variates random) {
    SimulatedStudy study =
        new StudySampler(
                Population.of(CohortModel.independent(process, process), List.of(), 1),
                new int[] {draws, 0},
                new Protocol(1, depth -> phi, false),
                1,
                1,
                List.of())
            .draw(random);
    return Spectrum.of(
        name,
        draws,
        study.variants().stream()
            .collect(
                Collectors.groupingBy(
                    variant -> variant.copies(Arm.CASES), Collectors.summingDouble(variant -> 1))));
  }

  /** The scenario whose odds ratio, up to 30, gives a power under perfect calls. */
  public static Scenario withPower(
      double target, AssociationTest test, Design design, DoubleFunction<CohortModel> byOddsRatio) {
    double low = 1;
    double high = 30;
    for (int step = 0; step < 14; step++) {
      double middle = Math.sqrt(low * high);
      if (new WholeStudy(test, of(byOddsRatio.apply(middle), PERFECT), 1024).briefPower(design)
          < target) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return of(byOddsRatio.apply(high), PERFECT);
  }
}
