package dev.rvplan.power;

import dev.rvplan.model.Design;

/**
 * One kind of test. A new test is one class behind this interface, and a constant that names it.
 */
interface Analysis {
  /** How often the test will reject at a design. */
  Rejection rejection(AssociationTest test, Scenario scenario, Design design);

  /** The test itself. */
  TestProcedure procedure(AssociationTest test, Scenario scenario, Design design);
}
