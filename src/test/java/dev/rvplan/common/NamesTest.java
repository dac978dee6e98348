package dev.rvplan.common;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class NamesTest {
  @Property(tries = 200, seed = "1")
  void namesBehaveAsAListOfStrings(@ForAll long seed) {
    Random random = new Random(seed);
    Names names = new Names();
    List<String> plain = new ArrayList<>();
    for (int left = random.nextInt(300); left > 0; left--) {
      String name =
          "zoë".repeat(random.nextInt(3)) + Integer.toString(random.nextInt(60), 7).substring(1);
      assertThat(names.indexOf(name)).isEqualTo(plain.indexOf(name));
      names.add(name);
      plain.add(name);
    }
    assertThat(names).isEqualTo(plain);
    assertThat(names.repeats().cardinality()).isEqualTo(plain.size() - Set.copyOf(plain).size());
  }
}
