package dev.rvplan.formats;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * A person as PLINK knows them.
 *
 * @param family the FID, or empty
 * @param individual the IID, which need be unique only within the family
 */
public record SampleId(String family, String individual) {
  /** Both parts, as PLINK joins them for a VCF. */
  public String joined() {
    return family.isEmpty() ? individual : family + "_" + individual;
  }

  /** Each person's IID, or FID_IID for those who share theirs. */
  public static List<String> names(Collection<SampleId> people) {
    Map<String, Long> uses =
        people.stream().collect(Collectors.groupingBy(SampleId::individual, Collectors.counting()));
    return people.stream()
        .map(each -> uses.getOrDefault(each.individual, 0L) > 1 ? each.joined() : each.individual)
        .toList();
  }
}
