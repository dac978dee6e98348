package dev.rvplan.ingest.annotation;

import static java.util.Objects.requireNonNull;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import dev.rvplan.formats.InfoField;
import dev.rvplan.formats.VariantFile;
import dev.rvplan.formats.VariantRecord;
import dev.rvplan.model.VariantClass;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a file keeps the values that a {@link Comparison} is about: in INFO, or in each entry of
 * its annotation.
 */
final class Subject {
  /** dbNSFP lists a value for each of these transcripts. */
  private static final String TRANSCRIPTS = "Ensembl_transcriptid";

  /** The keys that it does so for. Other lists may have the same length by chance. */
  private static final Pattern BY_TRANSCRIPT =
      Pattern.compile(
          "(?i).*_(score|pred)|(dbNSFP_)?(Ensembl_.*|VEP_canonical|APPRIS|aapos|genename)");

  /** VEP writes a prediction and its score as one value, such as deleterious(0.01). */
  private static final Pattern SCORED = Pattern.compile("(\\w+)\\(([-\\d.eE]+)\\)");

  private final @Nullable InfoField info;
  private final @Nullable InfoField infoTranscripts;
  private final int field;
  private final int transcripts;
  private final int transcript;

  /** For the two keys that every annotation answers to, whatever its own fields. */
  private final @Nullable Function<Annotation.Impact, List<String>> derived;

  /** Refuses a key that the file lacks. */
  Subject(Comparison comparison, VariantFile file) {
    Annotation annotation = Annotation.allIn(file, true).stream().findFirst().orElse(null);
    String place = comparison.place();
    String key = comparison.key();
    info = place.isEmpty() || place.equals("INFO") ? file.infoKeys().get(key) : null;
    // VEP declares its --custom keys in INFO too, with Number=., but writes them only into its
    // entries.
    boolean inEntries =
        annotation != null
            && (place.isEmpty()
                ? info == null || info.number().equals(".")
                : place.equalsIgnoreCase(annotation.key()));
    List<String> fields = annotation == null ? List.of() : annotation.fields();
    derived =
        !inEntries || info != null
            ? null
            : key.equalsIgnoreCase("consequence")
                ? Subject::consequences
                : key.equalsIgnoreCase("class") && indexOf(fields, key) < 0
                    ? Subject::variantClass
                    : null;
    field = !inEntries ? -1 : info != null ? fields.indexOf(key) : indexOf(fields, key);
    boolean byTranscript = BY_TRANSCRIPT.matcher(key).matches();
    transcripts = byTranscript ? indexOf(fields, TRANSCRIPTS) : -1;
    transcript = Math.max(indexOf(fields, "Feature"), indexOf(fields, "Feature_ID"));
    infoTranscripts =
        info != null && byTranscript && transcript >= 0 && key.startsWith(InfoField.SNPSIFT)
            ? file.infoKeys().get(InfoField.SNPSIFT + TRANSCRIPTS)
            : null;
    if (info == null && field < 0 && derived == null) {
      List<String> known =
          Stream.concat(file.infoKeys().keySet().stream(), fields.stream()).toList();
      throw BadInputException.at(
          file.path(),
          "its header declares no INFO key "
              + Words.quote(place.isEmpty() || place.equals("INFO") ? key : place + "/" + key)
              + (fields.isEmpty()
                  ? ""
                  : ", nor is that a field of " + requireNonNull(annotation).key())
              + (known.isEmpty()
                  ? "; remove the condition"
                  : "; the nearest is " + Words.quote(Words.nearest(key, known))));
    }
  }

  private static int indexOf(List<String> fields, String name) {
    return fields.contains(name)
        ? fields.indexOf(name)
        : fields.stream().map(Words::key).toList().indexOf(Words.key(name));
  }

  /** Whether its values can differ between the transcripts of one allele. */
  boolean isByEntry() {
    return field >= 0 || derived != null || infoTranscripts != null;
  }

  List<String> values(VariantRecord record, int alternate, Annotation.Impact entry) {
    if (derived != null) {
      return derived.apply(entry);
    }
    if (info != null && (field < 0 || record.info(info.key()) != null)) {
      return parts(
          infoTranscripts == null
              ? info.values(record, alternate)
              : own(
                  info.listed(record, alternate), infoTranscripts.listed(record, alternate), entry),
          false);
    }
    String text = entry.field(field);
    return parts(
        transcripts < 0 || text.indexOf('&') < 0
            ? List.of(text)
            : own(
                List.of(text.split("&", -1)),
                List.of(entry.field(transcripts).split("&", -1)),
                entry),
        true);
  }

  /** Of one value for each transcript, that of the entry's own; all of them if it is not listed. */
  private List<String> own(List<String> values, List<String> listed, Annotation.Impact entry) {
    int place = listed.indexOf(entry.field(transcript).replaceFirst("\\.\\d+$", ""));
    return place >= 0 && values.size() == listed.size() ? List.of(values.get(place)) : values;
  }

  /**
   * Each value, and the parts of one that is a list. In INFO the empty value is a flag that is set.
   */
  private static List<String> parts(List<String> values, boolean emptyIsNone) {
    List<String> all = new ArrayList<>(values.size());
    for (String value : values) {
      Matcher scored = value.endsWith(")") ? SCORED.matcher(value) : null;
      if (scored != null && scored.matches()) {
        all.addAll(List.of(value, scored.group(1), scored.group(2)));
      } else if (value.indexOf('&') >= 0) {
        List<String> parts =
            Stream.of(value.split("&", -1))
                .filter(part -> !part.isEmpty() && !part.equals("."))
                .toList();
        all.addAll(parts.isEmpty() ? parts : List.of(value));
        all.addAll(parts);
      } else if (!value.equals(".") && !(emptyIsNone && value.isEmpty())) {
        all.add(value);
      }
    }
    return all;
  }

  private static List<String> consequences(Annotation.Impact entry) {
    return entry.terms().stream().flatMap(term -> Stream.of(term, term + "_variant")).toList();
  }

  private static List<String> variantClass(Annotation.Impact entry) {
    return Stream.of(VariantClass.values())
        .filter(kind -> !Collections.disjoint(entry.terms(), Consequences.of(kind)))
        .limit(1)
        .filter(kind -> entry.standing() == Annotation.Standing.SOUND)
        .map(VariantClass::label)
        .toList();
  }
}
