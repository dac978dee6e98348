package dev.rvplan.power.kernel;

import dev.rvplan.numerics.Special;
import dev.rvplan.power.AssociationTest;

/** One study of a gene as SKAT-O sees it from counts alone, filled variant by variant. */
final class CollapsedGene {
  final VariantScores scores = new VariantScores();
  final VariantScores.Copies ultraRare = new VariantScores.Copies();

  /** The variants that are not collapsed. */
  final VariantScores.Copies others = new VariantScores.Copies();

  void add(VariantScores.Copies variant, double caseShare) {
    scores.add(variant.score, variant.adjustedVariance(caseShare));
    others.add(variant);
  }

  /** Ends the study. */
  boolean rejects(AssociationTest test, double caseShare) {
    if (ultraRare.information > 0) {
      add(ultraRare, caseShare);
    }
    return others.information > 0
        && scores
            .kernel(others.adjustedVariance(caseShare))
            .rejects(test.level(), -Special.probit(test.level()));
  }
}
