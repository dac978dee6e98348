package dev.rvplan.power;

import dev.rvplan.calling.FalseCalls;
import dev.rvplan.calling.Protocol;
import dev.rvplan.model.ArmDraws;
import dev.rvplan.model.CohortModel;
import dev.rvplan.model.Design;
import dev.rvplan.model.Dispersion;
import dev.rvplan.model.HierarchicalModel;
import dev.rvplan.model.JointSpectrum;
import dev.rvplan.simulate.Population;
import dev.rvplan.simulate.StudySampler;
import java.io.Serializable;
import java.util.List;

/**
 * The world that a design would be carried out in.
 *
 * @param known the pilot whose variants the test leaves out; {@link ArmDraws#NONE} to count all
 * @param effectLimit if above 0, the true frequency past which an allele has no effect. A test
 *     selects by called frequency, and at low depth that lets common alleles in; they must only
 *     dilute it
 */
public record Scenario(
    CohortModel model, Protocol protocol, ArmDraws known, Dispersion dispersion, double effectLimit)
    implements Serializable {
  public Scenario {
    if (effectLimit > 0 && model instanceof HierarchicalModel shared) {
      model = shared.withEffectUpTo(effectLimit);
    }
  }

  public Scenario(CohortModel model, Protocol protocol, ArmDraws known, Dispersion dispersion) {
    this(model, protocol, known, dispersion, 0);
  }

  public Scenario with(CohortModel other, Dispersion otherDispersion) {
    return new Scenario(other, protocol, known, otherDispersion, effectLimit);
  }

  public Scenario withoutEffect() {
    return with(model.withoutEffect(), dispersion);
  }

  /** Whether the arms differ at all. */
  public boolean hasEffect() {
    return model instanceof HierarchicalModel shared
        ? shared.components().stream()
            .anyMatch(component -> !component.cases().equals(component.controls()))
        : !model.equals(model.withoutEffect());
  }

  /** Whether the arms differ by chance even without an effect. */
  public boolean drifts(Design design) {
    return model instanceof HierarchicalModel shared
        && shared.drifts((double) protocol.ploidy() * Math.max(design.cases(), design.controls()));
  }

  /** The variants that a design will call, false ones included. */
  public JointSpectrum spectrum(Design design, int mostCopies) {
    JointSpectrum spectrum = model.expected(protocol.draws(design), known, mostCopies);
    FalseCalls wrong = protocol.calling().falseCalls(design.depth());
    return wrong.perPerson() == 0
        ? spectrum
        : spectrum.plusFalseCalls(
            wrong.sites(), wrong.rate() * design.cases(), wrong.rate() * design.controls());
  }

  /** Draws the design's study, in a region with this share of the variants. */
  public StudySampler sampler(Design design, double share) {
    return new StudySampler(
        Population.of(model, List.of(), share),
        new int[] {design.cases(), design.controls()},
        protocol,
        design.depth(),
        share,
        List.of(known.cases(), known.controls()));
  }
}
