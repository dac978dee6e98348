package dev.rvplan.report;

import static java.util.Objects.requireNonNull;

import dev.rvplan.common.Words;
import dev.rvplan.design.Plan;
import dev.rvplan.design.Question;
import dev.rvplan.design.RegionPower;
import dev.rvplan.fit.GeneFit;
import dev.rvplan.fit.MaskFit;
import dev.rvplan.model.Design;
import dev.rvplan.model.Rarity;
import java.util.ArrayList;
import java.util.List;

/** What the summary and the methods paragraph say of a study's genes. */
final class GeneWords {
  static final String GNOMAD =
      "Karczewski KJ, Francioli LC, Tiao G, et al. (2020). The mutational constraint spectrum"
          + " quantified from variation in 141,456 humans. Nature 581:434-443.";

  private GeneWords() {}

  /** The test in a phrase; masks say their own limits. */
  static String test(Plan plan, Design design) {
    return plan.fit().genes().masked()
        ? plan.test().method().describe(plan.test(), design)
        : plan.test().describe(design);
  }

  /** Where the level applies, as words that follow it. */
  static String where(Plan plan, Question question) {
    int masks = plan.fit().genes().masks().size();
    return plan.regions().isEmpty()
        ? ""
        : " in each of "
            + Words.count(question.assay().tested(plan.fit().genes()))
            + " regions"
            + (masks > 1 ? " and " + masks + " masks" : "");
  }

  static double meanPower(Plan plan, Question question, int mask) {
    return question.genes().rows(plan).stream()
        .mapToDouble(row -> row.masks().get(mask).power())
        .average()
        .orElse(0);
  }

  /** The regions, among those that matter, that have the detectable power. */
  static int powered(Plan plan, Question question) {
    return (int)
        question.genes().rows(plan).stream()
            .filter(row -> row.power() >= question.detectablePower())
            .count();
  }

  static Rarity rarity(MaskFit mask, Question question) {
    return mask.spec().rarityUnder(question.testing().test().rarity());
  }

  static List<String> details(Plan plan, Question question) {
    GeneFit genes = plan.fit().genes();
    List<String> lines = new ArrayList<>();
    for (int index = 0; genes.masked() && index < genes.masks().size(); index++) {
      MaskFit mask = genes.masks().get(index);

      lines.add(
          "Mask "
              + mask.name()
              + ": alleles with "
              + rarity(mask, question).describe()
              + ", "
              + TraitWords.effect(requireNonNull(mask.spec().effect()))
              + "; mean power "
              + Words.percent(meanPower(plan, question, index))
              + ".");
    }
    List<RegionPower> rows = question.genes().rows(plan);
    lines.add(
        Words.count(powered(plan, question))
            + " of "
            + Words.count(rows.size())
            + " regions have a power of "
            + Words.exact(100 * question.detectablePower())
            + "% or more.");
    double associated = question.genes().associatedFraction();
    lines.add(
        "Expected discoveries: "
            + Words.rough(question.genes().expectedDiscoveries(plan))
            + (associated == 1
                ? ", if every one of those regions has the effect."
                : ", if " + Words.exact(100 * associated) + "% of those regions have the effect."));
    if (genes.allowsForCohorts()) {
      lines.add(
          "The follow-up is taken to be another cohort, in which a gene's frequency can differ"
              + " severalfold; regions.between_cohorts sets how much.");
    }
    return lines;
  }

  /** How each gene's power was found. */
  static String method(GeneFit genes) {
    if (!genes.knowsAlleles()) {
      return "Each region's share of the variants was in proportion to its size.";
    }
    boolean pilot = genes.masks().get(0).pilot().count() > 0;
    return "Each gene's power was averaged over the posterior of its allele frequencies, given "
        + (pilot ? "its variants in the pilot" : "")
        + (genes.reference().isEmpty()
            ? ""
            : (pilot ? " and " : "")
                + (isGnomad(genes)
                    ? "gnomAD's constraint table (Karczewski et al. 2020)"
                    : "its cumulative frequency in " + genes.reference()))
        + (genes.allowsForCohorts()
            ? ", with a log-normal allowance for differences between cohorts."
            : ".")
        + (genes.masks().size() > 1
            ? " A gene counted as found if any of its masks was significant."
            : "");
  }

  static boolean isGnomad(GeneFit genes) {
    return !genes.reference().isEmpty() && !genes.masks().get(0).allowance().plain();
  }
}
