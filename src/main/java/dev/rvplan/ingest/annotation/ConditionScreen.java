package dev.rvplan.ingest.annotation;

import static java.util.Objects.requireNonNull;

import dev.rvplan.formats.VariantFile;
import dev.rvplan.formats.VariantRecord;
import dev.rvplan.ingest.scan.Note;
import dev.rvplan.ingest.scan.Tally;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * Applies conditions to each allele, or to each entry of its annotation. One scan has one of these
 * for each set of them.
 */
public final class ConditionScreen {
  private final Map<Comparison, Subject> subjects = new HashMap<>();
  private final Set<Comparison> met = new HashSet<>();
  private final List<Condition> ofAlleles = new ArrayList<>();
  private final List<Condition> ofEntries = new ArrayList<>();
  private final Tally tally;

  /** Refuses keys that the file lacks. */
  public ConditionScreen(List<String> texts, VariantFile file, Tally tally) {
    this.tally = tally;
    for (String text : texts) {
      Condition condition = Condition.parse(text);
      List<Subject> own =
          condition
              .comparisons()
              .map(each -> subjects.computeIfAbsent(each, any -> new Subject(each, file)))
              .toList();
      (own.stream().anyMatch(Subject::isByEntry) ? ofEntries : ofAlleles).add(condition);
    }
  }

  /** Whether any condition is about the annotation's entries. */
  public boolean readsEntries() {
    return !ofEntries.isEmpty();
  }

  /** Whether an allele meets the other conditions. */
  public boolean passes(VariantRecord record, int alternate) {
    return ofAlleles.isEmpty() || hold(ofAlleles, record, alternate, Annotation.Impact.NONE);
  }

  /**
   * An allele's annotation, in which only the entries that meet all such conditions at once still
   * count.
   */
  public Annotation.Found judge(VariantRecord record, int alternate, Annotation.Found found) {
    if (ofEntries.isEmpty()) {
      return found;
    }
    UnaryOperator<List<Annotation.Impact>> judged =
        impacts ->
            (impacts.isEmpty() ? List.of(Annotation.Impact.NONE) : impacts)
                .stream()
                    .map(
                        entry -> hold(ofEntries, record, alternate, entry) ? entry : entry.failed())
                    .toList();
    return new Annotation.Found(
        judged.apply(found.impacts()), found.rivals().stream().map(judged).toList(), found.lost());
  }

  private boolean hold(
      List<Condition> conditions, VariantRecord record, int alternate, Annotation.Impact entry) {
    return new Condition.Joined(false, conditions)
        .holds(
            comparison -> {
              List<String> values =
                  requireNonNull(subjects.get(comparison)).values(record, alternate, entry);
              if (!met.contains(comparison) && comparison.isMetBy(values)) {
                met.add(comparison);
                tally.note(Note.RULE_MET, comparison.toString());
              }
              return comparison.passes(values);
            });
  }
}
