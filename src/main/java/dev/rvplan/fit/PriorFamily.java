package dev.rvplan.fit;

import dev.rvplan.common.Tuning;
import dev.rvplan.model.BetaProcess;
import dev.rvplan.numerics.Special;
import java.util.List;

/**
 * A family of rate measures and a normal prior on its unbounded parameters. The first parameter is
 * the log of the expected singletons over the observed ones, which the others then hardly affect.
 */
enum PriorFamily {
  /** The paper's fit: one beta process, with priors too wide to do more than keep it finite. */
  PAPER(new Tuning.Prior(Tuning.ONE_PROCESS.means(), List.of(30.0, 30.0, 30.0))),

  /** One beta process. */
  ONE(Tuning.ONE_PROCESS),

  /**
   * Two: recent variants from a growing population, and old ones with discount 0. Their shares of
   * the singletons are taken among 100 chromosomes.
   */
  TWO(Tuning.TWO_PROCESSES);

  private static final int REFERENCE_DRAWS = 100;
  private static final double MOST_LOGIT = 9;
  private static final double LEAST_SHAPE = 1e-3;

  @SuppressWarnings("ImmutableEnumChecker")
  private final Tuning.Prior prior;

  PriorFamily(Tuning.Prior prior) {
    this.prior = prior;
  }

  double[] means() {
    return prior.means().stream().mapToDouble(Double::doubleValue).toArray();
  }

  double deviation(int parameter) {
    return prior.deviations().get(parameter);
  }

  /** The components, with their masses in the right proportion but on no particular scale. */
  List<BetaProcess> shapes(double[] parameters, FixedParameters pins, double mostConcentration) {
    double discount = Special.logistic(clamp(parameters[2], -MOST_LOGIT, MOST_LOGIT));
    if (this == TWO) {
      double recent = Special.logistic(clamp(parameters[4], -2 * MOST_LOGIT, 2 * MOST_LOGIT));
      return List.of(
          withSingletons(1 - recent, shape(parameters[3], mostConcentration), 0),
          withSingletons(recent, shape(parameters[1], mostConcentration), discount));
    }
    Double concentration = pins.concentration();
    if (pins.discount() != null) {
      discount = pins.discount();
    } else if (concentration != null && concentration < LEAST_SHAPE) {
      double least = Math.min(LEAST_SHAPE - concentration, (1 - concentration) / 2);
      discount = Math.min(least + (1 - least) * discount, 1 - BetaProcess.MARGIN);
    }
    return List.of(
        new BetaProcess(
            1,
            concentration != null
                ? concentration
                : shape(parameters[1], mostConcentration) - discount,
            discount));
  }

  /** The process with c + σ = shape that gives so many singletons among the reference draws. */
  private static BetaProcess withSingletons(double singletons, double shape, double discount) {
    double perMass =
        REFERENCE_DRAWS * Math.exp(Special.logNoSuccess(1 - discount, shape, REFERENCE_DRAWS - 1));
    return new BetaProcess(singletons / perMass, shape - discount, discount);
  }

  private static double shape(double parameter, double most) {
    return clamp(Math.exp(parameter), LEAST_SHAPE, most);
  }

  static double clamp(double value, double least, double most) {
    return Math.max(least, Math.min(most, value));
  }
}
