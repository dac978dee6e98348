package dev.rvplan.power;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import dev.rvplan.power.counts.BurdenMethod;
import dev.rvplan.power.counts.CollapsingMethod;
import dev.rvplan.power.counts.FirthMethod;
import dev.rvplan.power.counts.ScoreMethod;
import dev.rvplan.power.counts.VariantCountMethod;
import dev.rvplan.power.kernel.LinearSkatMethod;
import dev.rvplan.power.kernel.SkatMethod;
import dev.rvplan.power.kernel.SkatOMethod;
import dev.rvplan.power.linear.LinearMethod;
import dev.rvplan.power.trios.DeNovoMethod;
import java.util.List;
import java.util.stream.Stream;

/** The tests that rvplan knows, by their names in a study file. */
public final class TestMethods {
  private static final List<TestMethod> ALL =
      List.of(
          new VariantCountMethod(),
          new BurdenMethod(),
          new CollapsingMethod(),
          new FirthMethod(),
          new ScoreMethod(),
          new SkatMethod(),
          new SkatOMethod(),
          new LinearMethod(),
          new LinearSkatMethod(),
          new DeNovoMethod());

  private TestMethods() {}

  /** The names of the tests that have all these traits. */
  public static List<String> names(TestMethod.Trait... traits) {
    return ALL.stream()
        .filter(method -> Stream.of(traits).allMatch(method::is))
        .map(TestMethod::name)
        .toList();
  }

  public static TestMethod named(String name) {
    for (TestMethod method : ALL) {
      if (method.name().equals(name)) {
        return method;
      }
    }
    throw new BadInputException(
        "there is no test " + Words.quote(name) + "; choose " + Words.either(names()));
  }

  /**
   * The test of a study that names none, as its arms share their variants or do not, and as it is
   * of masks or a measured trait, which count carriers.
   */
  public static TestMethod usual(boolean pooled, boolean carriers) {
    return named(
        carriers ? CollapsingMethod.NAME : pooled ? BurdenMethod.NAME : VariantCountMethod.NAME);
  }
}
