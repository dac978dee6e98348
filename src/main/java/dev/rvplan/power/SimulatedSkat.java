package dev.rvplan.power;

import dev.rvplan.model.Design;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * SKAT's power where the arms are too unequal for the formula: the test run on {@link
 * VariantDraws}.
 */
final class SimulatedSkat extends SkatRate {
  private static final int STEPS = 4;

  private final double level;
  private final double caseShare;
  private final Supplier<List<List<MacClass>>> classes;
  private final IntToDoubleFunction weights;
  private final SkatTail tail;

  SimulatedSkat(AssociationTest test, Scenario scenario, Design design) {
    super(test, scenario, design);
    level = test.level();
    caseShare = design.caseShare();
    classes = () -> MacClass.byEffect(test.rarity(), scenario, design);
    long draws = (long) scenario.protocol().ploidy() * design.people();
    weights = copies -> test.weight(copies, draws);
    tail = new SkatTail(weights, caseShare, STEPS);
  }

  @Override
  public double exact(double scale) {
    return simulated(scale, VariantDraws.Studies.REPORTED);
  }

  @Override
  public double brief(double scale, double share) {
    return simulated(scale, VariantDraws.Studies.brief(share));
  }

  @Override
  public int simulatedStudies() {
    return VariantDraws.Studies.REPORTED.count();
  }

  private double simulated(double scale, VariantDraws.Studies studies) {
    List<List<MacClass>> groups = classes.get();
    VariantDraws draws = new VariantDraws(groups, weights, caseShare, scale);
    int[] macs =
        groups.stream()
            .flatMap(List::stream)
            .mapToInt(each -> each.copies)
            .distinct()
            .sorted()
            .toArray();
    // A variant that is not drawn brings its mean to the null too, so only the rest is noise.
    double[] undrawn = new double[macs.length];
    double[] excess = new double[2];
    draws.forUndrawn(
        (cell, count) -> {
          double beyond = cell.copies().score * cell.copies().score - tail.mean(cell.mac());
          undrawn[Arrays.binarySearch(macs, cell.mac())] += count;
          excess[0] += count * beyond;
          excess[1] += count * beyond * beyond;
        });
    int[] always = Arrays.stream(undrawn).mapToInt(count -> (int) Math.round(count)).toArray();
    double usual =
        excess[0]
            + IntStream.range(0, macs.length)
                .mapToDouble(i -> always[i] * tail.mean(macs[i]))
                .sum();
    IntPredicate rejects =
        study -> {
          int[] variants = always.clone();
          double[] q = {
            excess[1] > 0 ? usual + Math.sqrt(excess[1]) * VariantDraws.rest(study).normal() : 0
          };
          draws.draw(
              study,
              cell -> {
                variants[Arrays.binarySearch(macs, cell.mac())]++;
                q[0] += cell.copies().score * cell.copies().score;
              });
          return tail.pValue(q[0], macs, variants, level) <= level;
        };
    return studies.probit(rejects, rough(scale));
  }
}
