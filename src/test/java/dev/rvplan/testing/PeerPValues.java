package dev.rvplan.testing;

import dev.rvplan.model.Design;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.simulate.Studies;
import java.util.Arrays;

/** The rows of p-values.tsv, which R computed from full genotype matrices. */
public final class PeerPValues {
  private PeerPValues() {}

  /** rvplan's p-value for a row's genotypes. */
  public static double of(String kind, Reference row) {
    Design design = new Design(row.whole("cases"), row.whole("controls"), 30);
    AssociationTest test = AssociationTest.upTo(kind, 0.01, 0.05);
    return test.method()
        .pValue(test, null, design)
        .of(Studies.of(design, counts(row.text("in_cases")), counts(row.text("in_controls"))));
  }

  private static int[] counts(String list) {
    return Arrays.stream(list.split(",")).mapToInt(Integer::parseInt).toArray();
  }
}
