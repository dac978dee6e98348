package dev.rvplan.power;

import dev.rvplan.common.Api;
import dev.rvplan.simulate.SimulatedStudy;
import java.io.Serializable;

/** A test as it would be run on real genotypes. Simulation gives the power of any. */
@Api
@FunctionalInterface
public interface TestProcedure extends Serializable {
  /** Whether the test rejects its null hypothesis on this study. */
  boolean rejects(SimulatedStudy study);
}
