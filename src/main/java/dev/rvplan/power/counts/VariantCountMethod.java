package dev.rvplan.power.counts;

import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.model.Arm;
import dev.rvplan.model.Design;
import dev.rvplan.model.Groups;
import dev.rvplan.model.JointSpectrum;
import dev.rvplan.model.Rarity;
import dev.rvplan.numerics.NoncentralT;
import dev.rvplan.numerics.Welch;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.power.CalledCopies;
import dev.rvplan.power.GeneFormula;
import dev.rvplan.power.TestContext;
import dev.rvplan.power.TestMethod;
import dev.rvplan.simulate.Scenario;
import dev.rvplan.simulate.SimulatedVariant;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The paper's test, on the numbers G of rare variants in M people, with Poisson variances:
 *
 * <pre>T = [(G_A − G⁰_A)/M_A − (G_U − G⁰_U)/M_U] / √(G_A/M_A² + G_U/M_U²).</pre>
 *
 * G⁰ is expected under the null. A smaller cohort has more singletons per person, and without that
 * centring unequal arms would reject on the difference in size alone.
 */
public final class VariantCountMethod extends TestMethod {
  public static final String NAME = "variant-count";

  private static final double FEW_FOR_NORMAL = 10;

  private record Counts(double cases, double controls) implements Serializable {
    static Counts expected(Rarity rarity, Scenario scenario, Design design) {
      JointSpectrum spectrum = scenario.spectrum(design, rarity.mostCopies());
      return new Counts(
          rarity.variants(spectrum, Arm.CASES), rarity.variants(spectrum, Arm.CONTROLS));
    }

    Welch against(Counts centre, Design design) {
      double inCases = design.cases();
      double inControls = design.controls();
      return Welch.of(
          (cases - centre.cases) / inCases - (controls - centre.controls) / inControls,
          cases / (inCases * inCases),
          design.cases(),
          controls / (inControls * inControls),
          design.controls());
    }
  }

  public VariantCountMethod() {
    super(NAME, NAME, List.of("Welch 1947"), Trait.KEEPS_LEVEL);
  }

  @Override
  public String describe(AssociationTest test, Design design) {
    return test.sides() + "test of the number of variants";
  }

  @Override
  public List<Warning> cautions(TestContext at) {
    List<Warning> warnings = new ArrayList<>();
    if (at.pilotDispersion().overall() > 1.5) {
      warnings.add(
          new Warning(
              "poisson-variance",
              "The variant-count test takes counts to be Poisson, but people's numbers of rare"
                  + " alleles "
                  + (at.pilotDispersion().assumed() ? "usually" : "in this pilot")
                  + " vary more than that. Real power will be lower, and false positives more"
                  + " common, than shown. The burden test allows for it."));
    }
    if (at.design().cases() != at.design().controls()
        && at.test().rarity().scope() != Rarity.Scope.POOLED) {
      warnings.add(
          new Warning(
              "unequal-arms",
              "With unequal arms the smaller has more rare variants per person even without an"
                  + " effect. The power shown is net of that, so the real analysis needs a"
                  + " permutation null; design.balanced avoids the need."));
    }
    if (at.rareVariants() < FEW_FOR_NORMAL) {
      warnings.add(
          new Warning(
              "few-rare-variants",
              "The design expects only "
                  + Words.rough(at.rareVariants())
                  + " rare variants, too few for the variant-count test's formula. Check it with"
                  + " check.replicates."));
    }
    return warnings;
  }

  @Override
  public GeneFormula formula(AssociationTest test, Scenario study, Groups groups) {
    return new Formula(test, groups.table());
  }

  /**
   * The paper's formula. It needs no haplotypes: its sums are G and G⁰ of each arm, from the joint
   * spectrum.
   */
  private record Formula(AssociationTest test, Design design) implements GeneFormula {
    @Override
    public int[] orders() {
      return new int[4];
    }

    @Override
    public void terms(CalledCopies called, double[] into, int at) {
      // The joint spectrum holds them all, and the false calls too.
    }

    @Override
    public void termsOfMeasure(Scenario scenario, double[] into) {
      Counts counts = Counts.expected(test.rarity(), scenario, design);
      Counts centre =
          scenario.hasEffect()
              ? Counts.expected(test.rarity(), scenario.withoutEffect(), design)
              : counts;
      System.arraycopy(
          new double[] {counts.cases(), counts.controls(), centre.cases(), centre.controls()},
          0,
          into,
          0,
          4);
    }

    @Override
    public int varianceSum() {
      return 1;
    }

    @Override
    public double rough(double[] sums) {
      Welch expected = statistic(sums);
      double critical = test.critical(expected.df());
      double upper = NoncentralT.probitAbove(expected.df(), expected.t(), critical);
      return test.twoSided()
          ? NoncentralT.probitOfEither(
              upper, NoncentralT.probitAbove(expected.df(), -expected.t(), critical))
          : upper;
    }

    @Override
    public Welch statistic(double[] sums) {
      return new Counts(sums[0], sums[1]).against(new Counts(sums[2], sums[3]), design);
    }

    @Override
    public Optional<Counted> counted(double[] sums) {
      return Optional.of(new Counted(sums[0], sums[1], sums[1] / design.controls()));
    }
  }

  @Override
  public PValue pValue(AssociationTest test, Scenario scenario, Design design) {
    Counts centre = Counts.expected(test.rarity(), scenario.withoutEffect(), design);
    return study -> {
      int inCases = 0;
      int inControls = 0;
      for (SimulatedVariant variant : study.variants()) {
        inCases +=
            test.rarity().holds(variant.copies(Arm.CASES), variant.copies(Arm.CONTROLS), 0) ? 1 : 0;
        inControls +=
            test.rarity().holds(variant.copies(Arm.CONTROLS), variant.copies(Arm.CASES), 0) ? 1 : 0;
      }
      return new Counts(inCases, inControls).against(centre, design).pValue(test.twoSided());
    };
  }
}
