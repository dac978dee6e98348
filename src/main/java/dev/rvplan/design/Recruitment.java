package dev.rvplan.design;

import static java.util.Objects.requireNonNull;

import dev.rvplan.fit.Fit;
import dev.rvplan.model.Design;
import dev.rvplan.power.AssociationTest;
import java.util.List;

/**
 * A question once it is settled whom to recruit: with the mix's prices and limits, beside the fit
 * for that mix.
 *
 * @param usual the designs and prices as they were asked for
 */
record Recruitment(Fit fit, Question question, DesignSpace usual) {
  /**
   * Chooses the mix, if that was left to the search; and the whole design, if it is new variants
   * that are wanted.
   *
   * @param test at the level that each gene must reach
   * @param budget what is left to spend
   */
  static Recruitment settle(Fit fit, Question asked, AssociationTest test, double budget) {
    Mix mix = asked.mix().within(fit);
    boolean forVariants = asked.criterion() == Criterion.VARIANTS;
    if (mix.ancestries().isEmpty() && !forVariants) {
      return new Recruitment(fit, asked, asked.space());
    }
    MixWorth worth = new MixWorth(fit, asked, test);
    DesignSpace space = asked.space();
    // Completed stages may have left nothing to choose with.
    boolean affordable =
        asked.goal() instanceof Goal.Given
            || fit.stages().isEmpty()
            || space.affords(space.cheapest(), budget / 2);
    double[] even = mix.ancestries().stream().mapToDouble(any -> 1).toArray();
    Design near = new Design(1000, 1000, 1);
    if (mix.leavesChoice() && affordable) {
      MixSearch.Choice choice = MixSearch.choose(mix, asked.goal(), space, worth, budget);
      mix = choice.mix();
      near = choice.design();
    } else if (mix.leavesChoice()) {
      mix = mix.withShares(even, even);
    }
    Question question = asked.with(mix, asked.goal(), mix.restrict(space));
    if (asked.goal() instanceof Goal.Given given) {
      near = new Design(given.cases(), given.controls(), 1);
    } else if (affordable && (forVariants || !(mix.matched() || asked.mix().leavesChoice()))) {
      near = forVariants ? mostVariants(question, worth, budget) : roughBest(fit, question, near);
      question =
          forVariants
              ? question.with(
                  mix,
                  new Goal.Given(near.cases(), near.controls()),
                  new DesignSpace(
                      question.space().cost(),
                      Depths.of(List.of(near.depth())),
                      question.space().limits()))
              : question;
    }
    return new Recruitment(mix.tested(fit, near, asked.testing()), question, space);
  }

  private static Design mostVariants(Question question, MixWorth worth, double budget) {
    question.space().requireAffordable("the budget", budget);
    return requireNonNull(
        new Search(question.space(), design -> worth.rank(question.mix(), design), false)
            .best(budget, true));
  }

  /**
   * The strata's weights depend on the ratio of the arms, so that is found under a first guess at
   * them.
   */
  private static Design roughBest(Fit fit, Question question, Design guess) {
    Fit mixed = question.mix().tested(fit.withoutCopies(), guess, question.testing());
    return Planner.bare(new Recruitment(mixed, question, question.space())).design().orElse(guess);
  }
}
