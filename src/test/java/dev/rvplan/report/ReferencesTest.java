package dev.rvplan.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rvplan.io.Resources;
import dev.rvplan.power.TestMethod;
import dev.rvplan.power.TestMethods;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReferencesTest {
  @Test
  void everyWorkThatATestCitesHasItsReference() {
    List<String> known =
        Resources.text("/dev/rvplan/report/references.tsv")
            .lines()
            .map(line -> line.substring(0, line.indexOf('\t')))
            .toList();
    for (String name : TestMethods.names()) {
      TestMethod method = TestMethods.named(name);
      assertThat(method.citations()).as(name).isNotEmpty().isSubsetOf(known);
      assertThat(method.stratifiedCitation().stream()).as(name).isSubsetOf(known);
    }
  }
}
