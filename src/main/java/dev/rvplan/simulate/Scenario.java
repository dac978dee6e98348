package dev.rvplan.simulate;

import dev.rvplan.calling.FalseCalls;
import dev.rvplan.calling.Protocol;
import dev.rvplan.model.ArmDraws;
import dev.rvplan.model.CohortModel;
import dev.rvplan.model.Design;
import dev.rvplan.model.Dispersion;
import dev.rvplan.model.Effect;
import dev.rvplan.model.HierarchicalModel;
import dev.rvplan.model.JointSpectrum;
import dev.rvplan.model.Rarity;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The world that a design would be carried out in.
 *
 * @param known the pilot whose variants the test leaves out; {@link ArmDraws#NONE} to count all
 * @param effectLimit if above 0, the true frequency past which an allele has no effect. A test
 *     selects by called frequency, and at low depth that lets common alleles in; they must only
 *     dilute it
 * @param effect the one that the model's cases were derived from, if it was assumed
 */
public record Scenario(
    CohortModel model,
    Protocol protocol,
    ArmDraws known,
    Dispersion dispersion,
    double effectLimit,
    @Nullable Effect effect)
    implements Serializable {

  public Scenario {
    if (effectLimit > 0 && model instanceof HierarchicalModel shared) {
      model = shared.withEffectUpTo(effectLimit);
    }
  }

  public Scenario(CohortModel model, Protocol protocol, ArmDraws known, Dispersion dispersion) {
    this(model, protocol, known, dispersion, 0, null);
  }

  /**
   * The scenario of a test with this limit on rarity, which an effect shares unless it has its own.
   */
  public static Scenario of(
      CohortModel model,
      Protocol protocol,
      ArmDraws known,
      Dispersion dispersion,
      Rarity rarity,
      @Nullable Effect effect) {
    return new Scenario(
        model,
        protocol,
        known,
        dispersion,
        effect != null && effect.mostFrequency() > 0
            ? effect.mostFrequency()
            : rarity.mostFrequency(),
        effect);
  }

  public Scenario with(CohortModel other, Dispersion otherDispersion) {
    return new Scenario(other, protocol, known, otherDispersion, effectLimit, effect);
  }

  /** The same population under another assumed effect. */
  public Scenario with(Effect other) {
    return new Scenario(
        other.on(((HierarchicalModel) model).base()),
        protocol,
        known,
        dispersion,
        effectLimit,
        other);
  }

  public Scenario withoutEffect() {
    return new Scenario(model.withoutEffect(), protocol, known, dispersion, effectLimit, null);
  }

  /**
   * Risk acts on people, so a haplotype carries the effects of all its alleles. A fitted effect
   * holds that already; an assumed one is raised by the linkage at so many alleles per person.
   */
  public Scenario onHaplotypes(double alleles) {
    double variants = dispersion.linkage(alleles);
    return effect == null || variants == 1 || !hasEffect()
        ? this
        : with(effect.onHaplotypesOf(variants));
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
