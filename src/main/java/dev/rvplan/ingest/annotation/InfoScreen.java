package dev.rvplan.ingest.annotation;

import static java.util.Objects.requireNonNull;

import dev.rvplan.formats.InfoField;
import dev.rvplan.formats.VariantFile;
import dev.rvplan.formats.VariantRecord;
import dev.rvplan.ingest.scan.Note;
import dev.rvplan.ingest.scan.Tally;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Applies conditions on INFO to each allele. One scan has one of these for each set of them. */
public final class InfoScreen {
  private final Map<InfoCondition, InfoField> conditions = new LinkedHashMap<>();
  private final Set<InfoCondition> met = new HashSet<>();
  private final Tally tally;

  public InfoScreen(List<String> texts, VariantFile file, Tally tally) {
    this.tally = tally;
    for (String text : texts) {
      InfoCondition condition = InfoCondition.parse(text);
      conditions.put(condition, requireNonNull(file.infoKeys().get(condition.key())));
    }
  }

  /** Every condition is tried, so that each can tell whether it ever had a value to judge. */
  public boolean passes(VariantRecord record, int alternate) {
    if (conditions.isEmpty()) {
      return true;
    }
    boolean all = true;
    for (Map.Entry<InfoCondition, InfoField> each : conditions.entrySet()) {
      InfoCondition condition = each.getKey();
      List<String> values = each.getValue().values(record, alternate);
      if (!met.contains(condition) && condition.isMetBy(values)) {
        met.add(condition);
        tally.note(Note.RULE_MET, condition.toString());
      }
      all &= condition.holds(values);
    }
    return all;
  }
}
