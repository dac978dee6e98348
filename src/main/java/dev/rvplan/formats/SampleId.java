package dev.rvplan.formats;

import dev.rvplan.common.Computed;
import dev.rvplan.common.Names;
import java.util.List;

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
    Names shared = new Names();
    individuals.repeats().stream().forEach(place -> shared.intern(individuals.get(place)));
    return shared.isEmpty()
        ? individuals
        : Names.of(
            new Computed<>(
                people.size(),
                place ->
                    shared.contains(individuals.get(place))
                        ? people.get(place).joined()
                        : individuals.get(place)));
  }
}
