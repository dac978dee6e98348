package dev.rvplan.ingest.annotation;

import dev.rvplan.model.VariantClass;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** One vocabulary for the consequences that annotators spell in their own ways. */
public final class Consequences {
  /** ANNOVAR's and bcftools' words, and the Sequence Ontology terms that they stand for. */
  private static final Map<String, String> SYNONYMS =
      Map.ofEntries(
          Map.entry("stopgain", "stop_gained"),
          Map.entry("stoploss", "stop_lost"),
          Map.entry("startloss", "start_lost"),
          Map.entry("nonsynonymous_snv", "missense"),
          Map.entry("synonymous_snv", "synonymous"),
          Map.entry("frameshift_deletion", "frameshift"),
          Map.entry("frameshift_insertion", "frameshift"),
          Map.entry("frameshift_substitution", "frameshift"),
          Map.entry("nonframeshift_deletion", "inframe_deletion"),
          Map.entry("nonframeshift_insertion", "inframe_insertion"),
          Map.entry("nonframeshift_substitution", "protein_altering"),
          Map.entry("intronic", "intron"),
          Map.entry("utr5", "5_prime_utr"),
          Map.entry("utr3", "3_prime_utr"),
          Map.entry("upstream", "upstream_gene"),
          Map.entry("downstream", "downstream_gene"),
          Map.entry("inframe_altering", "protein_altering"),
          // SnpEff divides the in-frame changes further.
          Map.entry("conservative_inframe_deletion", "inframe_deletion"),
          Map.entry("disruptive_inframe_deletion", "inframe_deletion"),
          Map.entry("conservative_inframe_insertion", "inframe_insertion"),
          Map.entry("disruptive_inframe_insertion", "inframe_insertion"),
          Map.entry("intergenic_region", "intergenic"),
          Map.entry("conserved_intergenic", "intergenic"));

  private static final Set<String> HIGH =
      Set.of(
          "transcript_ablation",
          "splice_acceptor",
          "splice_donor",
          "splicing",
          "stop_gained",
          "frameshift",
          "stop_lost",
          "start_lost");
  private static final Set<String> MODERATE =
      Set.of("inframe_insertion", "inframe_deletion", "missense", "protein_altering");
  private static final Set<String> LOW =
      Set.of("splice_region", "synonymous", "start_retained", "stop_retained");

  private Consequences() {}

  /** The terms of a class. Loss of function is as LOFTEE starts from: no lost start or stop. */
  static List<String> of(VariantClass kind) {
    return switch (kind) {
      case LOF ->
          List.of(
              "stop_gained",
              "frameshift",
              "splice_acceptor",
              "splice_donor",
              "splicing",
              "transcript_ablation");
      case MISSENSE -> List.of("missense");
      case SYNONYMOUS -> List.of("synonymous");
    };
  }

  /** The gravest class among a variant's consequences, as a list of mutations gives them. */
  public static Optional<VariantClass> classOf(String consequences) {
    Set<String> terms = of(List.of(consequences.replace('-', '_').split("[,&;|]")), "");
    boolean truncates =
        terms.stream()
            .anyMatch(
                term ->
                    term.matches(
                        "nonsense|non|splice|splice_site|essential_splice(_site)?|frameshift_\\w+"));
    return truncates
        ? Optional.of(VariantClass.LOF)
        : Arrays.stream(VariantClass.values())
            .filter(kind -> !Collections.disjoint(terms, of(kind)))
            .findFirst()
            .or(() -> VariantClass.named(consequences));
  }

  /** The terms that put an allele in a graver class, if it has them in any transcript of a gene. */
  static List<String> graver(VariantClass kind) {
    return Arrays.stream(VariantClass.values())
        .filter(other -> other.compareTo(kind) < 0)
        .flatMap(other -> of(other).stream())
        .toList();
  }

  /** Whether an allele has the consequence of a loss of function, but in no entry that counts. */
  public static boolean isDoubtfulLoss(List<Annotation.Impact> impacts) {
    return impacts.stream().anyMatch(each -> each.standing() != Annotation.Standing.SOUND)
        && impacts.stream()
                .filter(each -> !Collections.disjoint(each.terms(), of(VariantClass.LOF)))
                .map(Annotation.Impact::standing)
                .min(Comparator.naturalOrder())
                .orElse(Annotation.Standing.SOUND)
            != Annotation.Standing.SOUND;
  }

  /** Whether an entry with these terms lies in or next to coding sequence. */
  public static boolean areCoding(Set<String> terms) {
    return terms.contains("moderate") || terms.contains("high") || terms.contains("synonymous");
  }

  /** One spelling for {@code missense} and {@code missense_variant}. */
  public static String term(String name) {
    return name.strip()
        .toLowerCase(Locale.ROOT)
        .replace("*", "")
        .replace(' ', '_')
        .replace("_variant", "");
  }

  /**
   * All that an entry answers to: its own terms, their synonyms, and its impact.
   *
   * @param impact empty if the annotator gives none, and it is then graded as VEP grades it
   */
  static Set<String> of(List<String> names, String impact) {
    Set<String> terms = new HashSet<>();
    for (String name : names) {
      String term = term(name);
      terms.add(term);
      terms.add(SYNONYMS.getOrDefault(term, term));
    }
    terms.remove("");
    if (!impact.isEmpty() || !terms.isEmpty()) {
      terms.add(impact.isEmpty() ? grade(terms) : term(impact));
    }
    return terms;
  }

  private static String grade(Set<String> terms) {
    return !Collections.disjoint(terms, HIGH)
        ? "high"
        : !Collections.disjoint(terms, MODERATE)
            ? "moderate"
            : !Collections.disjoint(terms, LOW) ? "low" : "modifier";
  }

  /** Whether an allele that changes the length by so many bases could have these consequences. */
  static boolean arePossible(Set<String> terms, int lengthChange) {
    if (terms.contains("frameshift")) {
      return lengthChange % 3 != 0;
    }
    if (terms.contains("inframe_insertion") || terms.contains("inframe_deletion")) {
      return lengthChange % 3 == 0
          && Integer.signum(lengthChange) == (terms.contains("inframe_insertion") ? 1 : -1);
    }
    return lengthChange % 3 == 0
        || Collections.disjoint(terms, List.of("missense", "synonymous", "stop_gained"));
  }
}
