package dev.rvplan.model;

import dev.rvplan.numerics.LogitGrid;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Both arms draw on one set of variants. J(i, j) = ∫ P(i | θ₀) P(j | θ₀) ν(dθ₀), by quadrature.
 *
 * @param base the rate measure of the base frequencies θ₀
 * @param components kinds of variant, whose shares add up to 1
 */
public record HierarchicalModel(RateMeasure base, List<EffectComponent> components)
    implements CohortModel {
  public HierarchicalModel {
    components = List.copyOf(components);
  }

  public static HierarchicalModel of(RateMeasure base, FrequencyLaw cases, FrequencyLaw controls) {
    return new HierarchicalModel(base, List.of(new EffectComponent(1, cases, controls)));
  }

  @Override
  public JointSpectrum expected(ArmDraws followUp, ArmDraws pilot, int mostCopies) {
    List<FrequencyLaw> laws = new ArrayList<>();
    for (EffectComponent component : components) {
      laws.add(component.cases());
      laws.add(component.controls());
    }
    LogitGrid grid =
        CopyCounts.gridFor(
            base.rareScale(), followUp.count() + pilot.count(), 2 * mostCopies, laws);
    double[] weights = base.weights(grid);
    CopyCounts cases = new CopyCounts(followUp.cases(), pilot.cases(), mostCopies);
    CopyCounts controls = new CopyCounts(followUp.controls(), pilot.controls(), mostCopies);
    double[] inCases = new double[mostCopies + 1];
    double[] inControls = new double[mostCopies + 1];
    double[][] cells = new double[mostCopies + 1][mostCopies + 1];
    double[] caseKtons = new double[mostCopies + 1];
    double[] controlKtons = new double[mostCopies + 1];
    double caseVariants = 0;
    double controlVariants = 0;
    double inBoth = 0;
    for (EffectComponent component : components) {
      for (int node = 0; node < weights.length; node++) {
        double weight = component.share() * weights[node];
        if (weight == 0) {
          continue;
        }
        double seenInCases =
            cases.fill(component.cases(), grid.frequency(node), grid.complement(node), inCases);
        double seenInControls =
            controls.fill(
                component.controls(), grid.frequency(node), grid.complement(node), inControls);
        // A variant is new to one arm's follow-up only if the other arm's pilot missed it too.
        double anyInCases = weight * (seenInCases + inCases[0]);
        double anyInControls = weight * (seenInControls + inControls[0]);
        caseVariants += seenInCases * anyInControls;
        controlVariants += seenInControls * anyInCases;
        inBoth += weight * seenInCases * seenInControls;
        for (int i = 0; i <= mostCopies; i++) {
          caseKtons[i] += inCases[i] * anyInControls;
          controlKtons[i] += inControls[i] * anyInCases;
          double row = weight * inCases[i];
          for (int j = 0; row > 0 && j <= mostCopies; j++) {
            cells[i][j] += row * inControls[j];
          }
        }
      }
    }
    return new JointSpectrum(
        cells,
        new ExpectedSpectrum(caseKtons, caseVariants),
        new ExpectedSpectrum(controlKtons, controlVariants),
        inBoth);
  }

  @Override
  public List<RateMeasure> measures() {
    return List.of(base);
  }

  @Override
  public CohortModel scaled(double share) {
    return new HierarchicalModel(base.scaled(share), components);
  }

  @Override
  public CohortModel withoutEffect() {
    Map<FrequencyLaw, Double> shares = new LinkedHashMap<>();
    components.forEach(
        component -> shares.merge(component.controls(), component.share(), Double::sum));
    List<EffectComponent> same = new ArrayList<>();
    shares.forEach((law, share) -> same.add(new EffectComponent(Math.min(1, share), law, law)));
    return new HierarchicalModel(base, same);
  }

  /**
   * This model with no difference between the arms in alleles that are truly commoner than a limit.
   */
  public HierarchicalModel withEffectUpTo(double frequency) {
    return new HierarchicalModel(
        base, components.stream().map(part -> part.withEffectUpTo(frequency)).toList());
  }

  /** Whether any cohort's frequencies are random around the base frequencies. */
  public boolean drifts(double draws) {
    return components.stream()
        .anyMatch(
            component -> component.cases().driftsIn(draws) || component.controls().driftsIn(draws));
  }
}
