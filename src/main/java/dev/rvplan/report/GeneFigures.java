package dev.rvplan.report;

import dev.rvplan.design.RegionPower;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * What a plan's genes come to together.
 *
 * @param rows the genes that the study is about
 * @param target the power from which a gene counts as powered
 */
record GeneFigures(List<RegionPower> rows, double target) {
  /** Those of the genes that meet a mask's conditions; all if none does. */
  GeneFigures testedIn(int mask) {
    List<RegionPower> tested = rows.stream().filter(row -> row.masks().get(mask).tested()).toList();
    return tested.isEmpty() ? this : new GeneFigures(tested, target);
  }

  int powered() {
    return powered(RegionPower::power);
  }

  int powered(ToDoubleFunction<RegionPower> power) {
    return (int) rows.stream().mapToDouble(power).filter(own -> own >= target).count();
  }

  double share() {
    return (double) powered() / rows.size();
  }

  double mean(ToDoubleFunction<RegionPower> value) {
    return rows.stream().mapToDouble(value).average().orElse(0);
  }

  double median(ToDoubleFunction<RegionPower> value) {
    return rows.stream().mapToDouble(value).sorted().toArray()[rows.size() / 2];
  }

  static ToDoubleFunction<RegionPower> inMask(int mask) {
    return row -> row.masks().get(mask).power();
  }
}
