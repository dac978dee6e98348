package dev.rvplan.ingest.annotation;

import dev.rvplan.formats.VariantRecord;
import dev.rvplan.regions.Alleles;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds an ALT allele among the Allele fields of VEP or SnpEff. SnpEff copies ALT. VEP drops the
 * first base if the record has an indel and all its alleles share that base, and writes a dash for
 * nothing. Either wrote of the record as it then was, before any splitting or trimming.
 */
final class AlleleSpelling {
  private static final Pattern REALIGNED =
      Pattern.compile("##bcftools_normCommand=.* (-f|--fasta-ref)|LeftAlignAndTrim");

  /** What VEP calls a symbolic allele, by its type. */
  private static final Map<String, String> CLASSES =
      Map.of(
          "DEL", "deletion",
          "CN0", "deletion",
          "INS", "insertion",
          "DUP", "duplication",
          "CN2", "duplication",
          "INV", "inversion",
          "BND", "breakpoint");

  private static final String ANY_COPY_NUMBER = "copy_number_variation";

  /** An indel of more bases than this is followed only so far along its repeat. */
  private static final int MOST_SHIFT = 100;

  private final boolean vep;

  /** Whether the header tells of a step that trims each allele of a split record by itself. */
  private final boolean realigned;

  /** Whether VEP was told to cut each allele down to the bases that change. */
  private final boolean minimal;

  AlleleSpelling(boolean vep, List<String> notes) {
    this.vep = vep;
    realigned = notes.stream().anyMatch(line -> REALIGNED.matcher(line).find());
    minimal = notes.stream().anyMatch(line -> line.matches("##VEP.*--minimal.*"));
  }

  /** Those of the written spellings that may be the allele's, the likeliest first. */
  List<String> find(VariantRecord record, int alternate, Set<String> written) {
    String alt = record.alternates().get(alternate);
    Map<String, List<String>> byLetters =
        written.stream()
            .collect(
                Collectors.groupingBy(
                    AlleleSpelling::letters, LinkedHashMap::new, Collectors.toList()));
    List<String> found =
        Alleles.isSymbolic(alt)
            ? symbolic(record, alt, byLetters.keySet())
            : bases(record, alternate, byLetters.keySet());
    return found.stream()
        .distinct()
        .flatMap(letters -> byLetters.getOrDefault(letters, List.of()).stream())
        .toList();
  }

  /** Whether VEP could have written this for the allele of the record as it stands. */
  boolean allows(VariantRecord record, int alternate, String written) {
    String alt = upper(record.alternates().get(alternate));
    return Alleles.isSymbolic(alt)
        || List.of(alt, unpadded(alt), changed(upper(record.reference()), alt))
            .contains(letters(written));
  }

  /** SnpEff may add a dash and what the allele is compared or combined with. */
  private static String letters(String written) {
    int dash = written.indexOf('-');
    return upper(dash > 0 ? written.substring(0, dash) : written);
  }

  private List<String> bases(VariantRecord record, int alternate, Set<String> written) {
    String ref = upper(record.reference());
    List<String> alts = record.alternates().stream().map(AlleleSpelling::upper).toList();
    String alt = alts.get(alternate);
    if (minimal && written.contains(changed(ref, alt))) {
      return List.of(changed(ref, alt));
    }
    List<String> unsplit = asWritten(ref, alts);
    if (unsplit.containsAll(written)) {
      return List.of(unsplit.get(alternate));
    }
    Set<String> open = new LinkedHashSet<>(written);
    for (int other = 0; other < alts.size(); other++) {
      if (other != alternate) {
        open.remove(unsplit.get(other));
      }
    }
    // A join pads every allele on the right; this takes that off again.
    int padding = sharedEnd(ref, alt, 1);
    String shortRef = ref.substring(0, ref.length() - padding);
    String shortAlt = alt.substring(0, alt.length() - padding);
    List<String> found = new ArrayList<>(withTail(ref, alt, "", open));
    if (found.isEmpty()) {
      found.addAll(withTail(shortRef, shortAlt, "", open));
    }
    // Unless the header says so, only the entries of other alleles show that this one was trimmed.
    if (realigned || found.isEmpty()) {
      boolean trimmed = realigned || written.size() > 1;
      Alleles own = new Alleles(0, shortRef, shortAlt);
      List<Alleles> places =
          IntStream.rangeClosed(0, Math.min(Math.abs(own.lengthChange()), MOST_SHIFT))
              .mapToObj(own::shiftedRight)
              .toList();
      places.stream()
          .flatMap(place -> trimmed ? tails(place.alternate(), open) : Stream.of(""))
          .distinct()
          .sorted(Comparator.comparingInt(String::length))
          .forEach(
              tail ->
                  places.forEach(
                      at -> found.addAll(withTail(at.reference(), at.alternate(), tail, open))));
    }
    if (found.isEmpty()) {
      found.addAll(respelled(ref, alt, open));
    }
    // Trimming may have taken bases off the front as well.
    open.stream()
        .filter(letters -> realigned && letters.matches("[ACGTN]+") && letters.indexOf(alt, 1) > 0)
        .forEach(found::add);
    return found;
  }

  /** What follows the allele, with or without its first base, in each spelling that starts so. */
  private static Stream<String> tails(String alt, Set<String> written) {
    return Stream.concat(
        Stream.of(""),
        Stream.of(alt, alt.substring(1))
            .flatMap(
                head ->
                    written.stream()
                        .filter(letters -> letters.startsWith(head) && letters.matches("[ACGTN]+"))
                        .map(letters -> letters.substring(head.length()))));
  }

  /** How each ALT is written if the record is as the annotator saw it. */
  private List<String> asWritten(String ref, List<String> alts) {
    boolean padded =
        vep
            && alts.stream().anyMatch(alt -> alt.length() != ref.length())
            && alts.stream().allMatch(alt -> alt.contains("*") || alt.regionMatches(0, ref, 0, 1));
    return alts.stream().map(alt -> padded && !alt.contains("*") ? unpadded(alt) : alt).toList();
  }

  /**
   * The written spellings that fit, had the record's alleles ended in this tail. No entry can spell
   * the reference, and a dash shows that the first base was dropped.
   */
  private List<String> withTail(String ref, String alt, String tail, Set<String> written) {
    List<String> fitting = new ArrayList<>(2);
    if (vep && alt.regionMatches(0, ref, 0, 1) && !written.contains(unpadded(ref + tail))) {
      fitting.add(unpadded(alt + tail));
    }
    if (!written.contains("-") && !written.contains(ref + tail)) {
      fitting.add(ref.length() == alt.length() ? 0 : fitting.size(), alt + tail);
    }
    fitting.retainAll(written);
    return fitting;
  }

  /** The allele cut to its changed bases, left whole, or named as a large event. */
  private static List<String> respelled(String ref, String alt, Set<String> written) {
    String event =
        alt.length() == ref.length() ? alt : alt.length() < ref.length() ? "DELETION" : "INSERTION";
    return Stream.of(changed(ref, alt), alt, event).filter(written::contains).limit(1).toList();
  }

  private static List<String> symbolic(VariantRecord record, String alt, Set<String> written) {
    String bare = upper(alt).replaceAll("[<>]", "");
    String type = alt.startsWith("<") ? bare.split(":", -1)[0] : "BND";
    String event = upper(CLASSES.getOrDefault(type, ANY_COPY_NUMBER));
    List<Predicate<String>> tests =
        List.of(
            letters -> letters.equals(upper(alt)) || letters.equals(bare),
            letters -> letters.equals(event) && bare.equals(type),
            letters -> letters.endsWith(event) || letters.equals(type),
            letters -> letters.equals(upper(ANY_COPY_NUMBER)) && type.matches("DEL|DUP|CN.*"),
            // Whatever else one lone event is called, as long as that is no other allele's name.
            letters ->
                written.size() == 1
                    && record.alternates().size() == 1
                    && !letters.matches("[ACGTN*-]+|<.*>")
                    && !CLASSES.containsKey(letters)
                    && (!CLASSES.containsKey(type)
                        || CLASSES.values().stream().noneMatch(letters::equalsIgnoreCase)));
    return tests.stream()
        .map(test -> written.stream().filter(test).toList())
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  private static String unpadded(String allele) {
    return allele.length() == 1 ? "-" : allele.substring(1);
  }

  /** What is left of ALT without the bases that it shares with REF at either end. */
  private static String changed(String ref, String alt) {
    int start = 0;
    while (start < Math.min(ref.length(), alt.length()) && ref.charAt(start) == alt.charAt(start)) {
      start++;
    }
    String core = alt.substring(start, alt.length() - sharedEnd(ref, alt, start));
    return core.isEmpty() ? "-" : core;
  }

  /** How many last bases two alleles share, leaving so many at the start of each. */
  private static int sharedEnd(String ref, String alt, int kept) {
    int shared = 0;
    while (shared < Math.min(ref.length(), alt.length()) - kept
        && ref.charAt(ref.length() - 1 - shared) == alt.charAt(alt.length() - 1 - shared)) {
      shared++;
    }
    return shared;
  }

  private static String upper(String text) {
    return text.toUpperCase(Locale.ROOT);
  }
}
