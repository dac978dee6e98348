package dev.rvplan.power;

import dev.rvplan.common.Citation;
import dev.rvplan.common.Tuning;
import dev.rvplan.common.Warning;
import dev.rvplan.model.Arm;
import dev.rvplan.model.Design;
import dev.rvplan.model.Rarity;
import dev.rvplan.numerics.ScoreSaddlepoint;
import dev.rvplan.numerics.Welch;
import dev.rvplan.power.TestMethod.Trait;
import dev.rvplan.simulate.SimulatedStudy;
import dev.rvplan.simulate.SimulatedVariant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * SKAT-O (Lee, Wu and Lin 2012) as SAIGE-GENE runs it, for unlinked variants and no covariates:
 * variances are adjusted by saddlepoint, and where the arms are unequal the ultra-rare variants are
 * collapsed into one (Zhou et al. 2022). Without that, a few singletons in cases break the level.
 */
final class SkatOTest implements TestMethod {
  static final String NAME = "skat-o";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Set<Trait> traits() {
    Set<Trait> traits = new SkatTest().traits();
    traits.add(Trait.COLLAPSES);
    return traits;
  }

  @Override
  public List<Citation> citations() {
    return List.of(
        new Citation(
            "Lee et al. 2012",
            "Lee S, Wu MC, Lin X (2012). Optimal tests for rare variant effects in sequencing"
                + " association studies. Biostatistics 13:762-775."),
        ScoreTest.ZHOU,
        new Citation(
            "Zhou et al. 2022",
            "Zhou W, Bi W, Zhao Z, et al. (2022). SAIGE-GENE+ improves the efficiency and accuracy"
                + " of set-based rare variant association tests. Nature Genetics 54:1466-1469."));
  }

  /** The MAC up to which variants are collapsed; 0 for none. */
  static int collapsedUpTo(AssociationTest test, Design design) {
    Integer given = test.collapsedCopies();
    return given != null
        ? given
        : (int)
            Math.min(
                Tuning.MOST_COLLAPSED_MAC, design.imbalance() / Tuning.RATIO_PER_COLLAPSED_COPY);
  }

  @Override
  public String describe(AssociationTest test, Design design) {
    int collapsed = collapsedUpTo(test, design);
    return "saddlepoint-adjusted, "
        + test.weights()
        + "optimal sequence kernel association test (SKAT-O)"
        + (collapsed == 0 ? "" : ", collapsing variants up to a MAC of " + collapsed + ",")
        + " of variants";
  }

  @Override
  public PValue pValue(AssociationTest test, Scenario scenario, Design design) {
    return study -> kernel(test, study, design).pValue();
  }

  private static OptimalKernel kernel(AssociationTest test, SimulatedStudy study, Design design) {
    VariantScores scores = new VariantScores();
    List<SimulatedVariant> collapsed = new ArrayList<>();
    for (SimulatedVariant variant : test.pooledRare(study)) {
      if (variant.copies() <= collapsedUpTo(test, design)) {
        collapsed.add(variant);
      } else {
        VariantScores.Copies own =
            VariantScores.Copies.of(
                test.weight(variant.copies(), study.draws()),
                variant.copies(),
                MacClass.room(variant.copies(), study.draws()),
                variant.copies(Arm.CASES),
                design.caseShare());
        scores.add(own.score, own.adjustedVariance(design.caseShare()));
      }
    }
    Burdens ultraRare = new Burdens(test, study, collapsed);
    scores.add(ultraRare.score(), adjustedVariance(ultraRare));
    return scores.kernel(adjustedVariance(new Burdens(test, study)));
  }

  private static double adjustedVariance(Burdens burdens) {
    ScoreSaddlepoint law = ScoreSaddlepoint.of(burdens.cases, burdens.controls);
    double score = burdens.score();
    return VariantScores.adjusted(score, law.variance(), () -> law.logP(score, true));
  }

  @Override
  public Rejection rejection(AssociationTest test, Scenario scenario, Design design) {
    return new Rate(test, scenario, design);
  }

  @Override
  public GeneFormula geneFormula(AssociationTest test, Design design, long draws) {
    int collapsed = collapsedUpTo(test, design);
    double share = design.caseShare();
    GeneFormula.OnCounts onCounts =
        (copies, inCases) -> {
          CollapsedGene gene = new CollapsedGene();
          for (int i = 0; i < copies.size(); i++) {
            int mac = copies.getInt(i);
            VariantScores.Copies own =
                VariantScores.Copies.of(
                    test.weight(mac, draws), mac, 1, inCases.getDouble(i), share);
            if (mac <= collapsed) {
              gene.ultraRare.add(own, 1);
            } else {
              gene.add(own, own.adjustedVariance(share));
            }
          }
          return gene.rejects(test, share);
        };
    return new OptimalFormula(
        new TableFormula(test.withLevel(test.level() / 2), new ScoreTest(), design),
        new KernelFormula(test.level() / 2, design, collapsed, onCounts));
  }

  @Override
  public List<Warning> cautions(Situation at) {
    List<Warning> warnings = new ArrayList<>(at.pooledCautions());
    Rarity rarity = at.test().rarity();
    if (rarity.mostFrequency() == 0
        && rarity.mostCopies() <= collapsedUpTo(at.test(), at.design())) {
      warnings.add(
          new Warning(
              "all-collapsed",
              "At this design SKAT-O collapses variants of up to "
                  + collapsedUpTo(at.test(), at.design())
                  + " copies, which is all that it is given. It is then a burden test, in which"
                  + " risk and protection cancel. Raise the limit on rarity, or use test.kind"
                  + " skat."));
    }
    return warnings;
  }

  /** Designs are compared by the better of the two ends of ρ; reported powers are simulated. */
  private static final class Rate implements Rejection {
    private final AssociationTest test;
    private final Design design;
    private final long draws;
    private final boolean underNull;
    private final List<List<MacClass>> groups;
    private final BurdenMoments burden;
    private final Rejection skat;

    Rate(AssociationTest test, Scenario scenario, Design design) {
      this.test = test;
      this.design = design;
      draws = (long) scenario.protocol().ploidy() * design.people();
      underNull = !scenario.hasEffect() && !scenario.drifts(design);
      groups = MacClass.byEffect(test.rarity(), scenario, design);
      burden = new BurdenMoments(groups, copies -> test.weight(copies, draws), design, true);
      skat = new SkatRate(test, scenario, design);
    }

    /**
     * Only large scores get a saddlepoint variance, and the burden's is never lowered. So a burden
     * of many small variants is judged by its normal tail, if that is the heavier. Trying several ρ
     * costs a factor of about 3 in the level, and nothing once all is collapsed.
     */
    @Override
    public double rough(double scale) {
      VariantScores.Copies ultraRare = new VariantScores.Copies();
      double score = 0;
      double variance = 0;
      for (List<MacClass> group : groups) {
        for (MacClass each : group) {
          VariantScores.Copies usual =
              VariantScores.Copies.of(
                  test.weight(each.copies, draws),
                  each.copies,
                  each.room,
                  each.mean,
                  design.caseShare());
          score += scale * each.variants * usual.score;
          if (each.copies <= collapsedUpTo(test, design)) {
            ultraRare.add(usual, scale * each.variants);
          } else {
            variance += scale * each.variants * usual.adjustedVariance(design.caseShare());
          }
        }
      }
      double collapsed = ultraRare.adjustedVariance(design.caseShare());
      double kept = score * score / (variance + collapsed) / Math.pow(burden.signedRoot(scale), 2);
      double efficiency = kept < 1 ? kept : 1;
      double tries =
          variance > 0 ? Math.pow(3, 1 - Math.pow(collapsed / (variance + collapsed), 2)) : 1;
      double first =
          burden.probit(scale, efficiency, test.withLevel(test.level() / tries).criticalZ(), true);
      double second = skat.rough(scale * efficiency);
      return OptimalFormula.better(first, second);
    }

    @Override
    public double exact(double scale) {
      return simulated(scale, VariantDraws.Studies.REPORTED);
    }

    @Override
    public double brief(double scale, double share) {
      return simulated(scale, VariantDraws.Studies.brief(share));
    }

    private double simulated(double scale, VariantDraws.Studies studies) {
      if (underNull) {
        return Evaluation.probitOf(
            new NullScores(test, groups, design, draws, collapsedUpTo(test, design), scale)
                .rate(studies.count() / 4));
      }
      VariantDraws variants =
          new VariantDraws(groups, copies -> test.weight(copies, draws), design.caseShare(), scale);
      return studies.probit(
          new SimulatedScores(test, variants, design, collapsedUpTo(test, design))::rejects,
          rough(scale));
    }

    @Override
    public int simulatedStudies() {
      return underNull ? 0 : VariantDraws.Studies.REPORTED.count();
    }

    @Override
    public Welch statistic(double scale) {
      return skat.statistic(scale);
    }

    @Override
    public double allelesPerControl() {
      return burden.allelesPerControl;
    }

    @Override
    public double rareVariants(Arm arm) {
      return MacClass.carriedBy(groups, arm);
    }
  }
}
