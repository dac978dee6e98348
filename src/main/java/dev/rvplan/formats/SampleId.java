package dev.rvplan.formats;

import dev.rvplan.common.Computed;
import dev.rvplan.common.Names;
import java.util.List;
import java.util.function.IntFunction;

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
  public static Names names(List<SampleId> people) {
    Names individuals = new Names();
    people.forEach(each -> individuals.add(each.individual));
    return distinct(individuals, place -> people.get(place).joined());
  }

  /** The names, with a longer one for each person who shares theirs. */
  static Names distinct(Names names, IntFunction<String> longer) {
    Names shared = new Names();
    names.repeats().stream().forEach(place -> shared.intern(names.get(place)));
    return shared.isEmpty()
        ? names
        : Names.of(
            new Computed<>(
                names.size(),
                place ->
                    shared.contains(names.get(place)) ? longer.apply(place) : names.get(place)));
  }
}
