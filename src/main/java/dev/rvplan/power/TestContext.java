package dev.rvplan.power;

import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.model.Design;
import dev.rvplan.model.Dispersion;
import java.util.ArrayList;
import java.util.List;

/**
 * A chosen design, as a test judges whether its formula can be trusted there.
 *
 * @param pilotDispersion what the pilot showed, or what was assumed for it
 * @param dispersionGiven whether the user overruled that
 * @param dispersion the variance over the mean that the power allowed for
 * @param rareVariants the variants counted in the cases and in the controls, added
 * @param allelesPerControl in the region of middle size
 */
public record TestContext(
    AssociationTest test,
    Design design,
    Dispersion pilotDispersion,
    boolean dispersionGiven,
    double dispersion,
    double rareVariants,
    double allelesPerControl) {
  private static final int FEW_PEOPLE = 10;

  /** The same for a test of carriers, with the last remedy if nearly everyone is one. */
  public List<Warning> carrierCautions(String remedy) {
    List<Warning> warnings = new ArrayList<>(pooledCautions());
    if (allelesPerControl > 1) {
      warnings.add(
          new Warning(
              "carriers-saturated",
              (design.oneGroup() ? "A person has " : "A control has ")
                  + Words.rough(allelesPerControl)
                  + " of the tested alleles on average, so most people are carriers, and test.kind "
                  + test.kind()
                  + " loses much of the signal. Test gene by gene with regions, tighten the limit"
                  + " on rarity, or "
                  + remedy
                  + "."));
    }
    return warnings;
  }

  /** The doubts that all tests of pooled-rare alleles share. */
  public List<Warning> pooledCautions() {
    List<Warning> warnings = new ArrayList<>();
    if (!dispersionGiven && pilotDispersion.assumed()) {
      warnings.add(
          new Warning(
              "dispersion-assumed",
              "A spectrum does not show how much people differ in their numbers of rare alleles,"
                  + " and the power depends on it. The variance was taken to be "
                  + Words.rough(dispersion)
                  + " times the mean, but real pilots lie up to five times above or below that."
                  + " Plan on the low end of the power's interval, or give genotypes or"
                  + " test.dispersion."));
    }
    if (design.smallestGroup() < FEW_PEOPLE) {
      warnings.add(
          new Warning(
              "few-people",
              "With under "
                  + FEW_PEOPLE
                  + " people in an arm the formula overstates the power, by 20 points or more at"
                  + " two. An effect this easy to find is rare, so check the assumed one, and"
                  + " simulate with check.replicates."));
    }
    return warnings;
  }
}
