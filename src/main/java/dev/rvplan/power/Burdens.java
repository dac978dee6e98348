package dev.rvplan.power;

import dev.rvplan.model.Arm;
import dev.rvplan.simulate.SimulatedStudy;
import dev.rvplan.simulate.SimulatedVariant;

/** Each person's weighted count of the alleles that a test calls rare. */
final class Burdens {
  final double[] cases;
  final double[] controls;

  Burdens(AssociationTest test, SimulatedStudy study) {
    cases = new double[study.people(Arm.CASES)];
    controls = new double[study.people(Arm.CONTROLS)];
    for (SimulatedVariant variant : test.pooledRare(study)) {
      double weight = test.weight(variant.copies(), study.draws());
      for (Arm arm : Arm.values()) {
        for (int person : variant.carriers(arm)) {
          arm.of(cases, controls)[person] += weight;
        }
      }
    }
  }
}
