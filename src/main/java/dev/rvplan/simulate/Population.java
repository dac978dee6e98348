package dev.rvplan.simulate;

import dev.rvplan.model.BetaProcess;
import dev.rvplan.model.CohortModel;
import dev.rvplan.model.Drift;
import dev.rvplan.model.EffectComponent;
import dev.rvplan.model.FrequencyLaw;
import dev.rvplan.model.HierarchicalModel;
import dev.rvplan.model.IndependentModel;
import dev.rvplan.model.RateMeasure;
import java.util.ArrayList;
import java.util.List;

/**
 * Cohorts to draw from.
 *
 * @param own for the independent model, each cohort's measure; otherwise empty
 * @param shared for the hierarchical model, its parts: each a beta process and every cohort's law
 */
public record Population(List<RateMeasure> own, List<Part> shared) {
  /** Variants with one base process and one law for each cohort. */
  public record Part(BetaProcess process, List<FrequencyLaw> laws) {}

  /** Cases and controls, and under the hierarchical model any further cohorts. */
  public static Population of(CohortModel model, List<Drift> further, double share) {
    if (model instanceof IndependentModel independent) {
      return new Population(
          List.of(independent.cases().scaled(share), independent.controls().scaled(share)),
          List.of());
    }
    HierarchicalModel hierarchical = (HierarchicalModel) model;
    List<Part> parts = new ArrayList<>();
    for (EffectComponent component : hierarchical.components()) {
      List<FrequencyLaw> laws = new ArrayList<>(List.of(component.cases(), component.controls()));
      laws.addAll(further);
      hierarchical
          .base()
          .scaled(share * component.share())
          .components()
          .forEach(process -> parts.add(new Part(process, laws)));
    }
    return new Population(List.of(), parts);
  }

  List<VariantSampler> samplers(int[] draws) {
    List<VariantSampler> samplers = new ArrayList<>();
    for (int cohort = 0; cohort < own.size(); cohort++) {
      for (BetaProcess process : own.get(cohort).components()) {
        samplers.add(new BuffetSampler(process, draws[cohort], cohort, draws.length));
      }
    }
    shared.forEach(part -> samplers.add(new SharedSampler(part.process(), part.laws(), draws)));
    return samplers;
  }
}
