package dev.rvplan.formats;

import dev.rvplan.common.BadInputException;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A record of a format that has no filters: PLINK's.
 *
 * @param place where it is, for messages
 * @param counts allele counts under the keys that VCF would give them
 */
record PlainRecord(
    Supplier<String> place,
    String contig,
    long position,
    String ids,
    String reference,
    List<String> alternates,
    Map<String, String> counts,
    @Nullable Calls calls)
    implements VariantRecord {
  @Override
  public boolean passesFilter() {
    return true;
  }

  @Override
  public @Nullable String info(String key, int earlier) {
    return earlier == 0 ? counts.get(key) : null;
  }

  @Override
  public BadInputException error(String problem) {
    return BadInputException.at(place.get(), problem);
  }
}
