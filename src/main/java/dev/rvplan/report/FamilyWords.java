package dev.rvplan.report;

import dev.rvplan.common.Words;
import dev.rvplan.design.Outcome;
import dev.rvplan.design.question.Question;
import dev.rvplan.fit.Fit;
import dev.rvplan.model.Arm;
import dev.rvplan.model.Demography;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;

/**
 * What the summary and the methods paragraph say of trios, of recessive genes and of chromosome X.
 */
final class FamilyWords {
  private FamilyWords() {}

  static List<String> details(Fit fit, Question question, Outcome outcome) {
    Demography people = question.testing().protocol().demography();
    List<String> lines = new ArrayList<>();
    if (fit.phenotype().trios()) {
      lines.add(
          "A trio is three people. "
              + Words.percent(outcome.callProbability())
              + " of new mutations are found: the child must be called, and both parents covered"
              + " well enough to rule the allele out.");
      lines.add("Mutation rates are from " + fit.genes().sources().mutationRates() + ".");
    }
    if (fit.phenotype().recessive()) {
      lines.add(
          "The genes are recessive: the test counts people with a called allele on both copies, at"
              + " an inbreeding coefficient of "
              + byArm(people::inbreeding, Words::exact, false)
              + (question.mix().ancestries().stream().anyMatch(each -> each.inbreeding() >= 0)
                  ? " where an ancestry has none of its own"
                  : "")
              + ". Phase is taken as known, so two variants on one haplotype do not count.");
    }
    long onX = fit.genes().genes().stream().filter(gene -> gene.facts().onX()).count();
    if (onX > 0) {
      lines.add(
          "On X, males have one copy of "
              + GeneWords.genes((int) onX)
              + ". They are "
              + byArm(people::males, Words::share, outcome.design().oneGroup())
              + (fit.phenotype().trios()
                  ? " of the children, and take their X from their mothers, who pass on fewer"
                      + " mutations."
                  : " of the people, and tests there are stratified by sex."));
    }
    return lines;
  }

  private static String byArm(
      ToDoubleFunction<Arm> value, DoubleFunction<String> shown, boolean oneGroup) {
    double cases = value.applyAsDouble(Arm.CASES);
    double controls = value.applyAsDouble(Arm.CONTROLS);
    return oneGroup || cases == controls
        ? shown.apply(cases)
        : shown.apply(cases) + " (cases) and " + shown.apply(controls) + " (controls)";
  }
}
