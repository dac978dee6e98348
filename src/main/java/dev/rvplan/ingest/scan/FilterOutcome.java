package dev.rvplan.ingest.scan;

import dev.rvplan.common.Words;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * What became of a record or one of its alleles. The names are those of the {@code records} counts.
 */
public enum FilterOutcome {
  RECORDS_READ("records read"),
  VARIANTS_COUNTED("variants counted"),
  SEX_OR_MITOCHONDRIAL("records on X, Y or MT"),
  UNPLACED_CONTIG("records on alt, decoy or unplaced contigs"),
  FAILED_FILTER("records that fail FILTER"),
  NO_ALT_ALLELE("records without an ALT allele"),
  NO_GENOTYPES("records without genotypes or allele counts"),
  LOW_CALL_RATE("records below the least call rate"),
  NOT_A_VARIANT("placeholder alleles such as * and <NON_REF>"),
  OUTSIDE_REGIONS("alleles outside the regions"),
  NOT_SNV("alleles that are not SNVs"),
  FAILED_INFO("alleles that fail an INFO condition"),
  OTHER_CONSEQUENCE("alleles without a wanted consequence"),
  IN_NO_MASK("alleles in no mask"),
  NO_COPIES("alleles that nobody in the cohorts carries"),
  DUPLICATE("repeats of a variant"),
  WEAK_GENOTYPES("genotypes set to missing for their depth, GQ or FT"),
  ANNOTATION_IN_DOUBT("alleles without an annotation that is surely their own"),
  ALT_IS_MAJOR("counted variants whose ALT is the major allele"),
  DOUBTFUL_LOF("alleles kept out of the class lof, for low confidence or a non-coding transcript");

  private final String phrase;

  FilterOutcome(String phrase) {
    this.phrase = phrase;
  }

  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** What was read and skipped, in a line. */
  public static String summary(Map<String, Long> counts) {
    return Arrays.stream(values())
        .filter(outcome -> counts.getOrDefault(outcome.key(), 0L) > 0)
        .map(
            outcome ->
                (outcome.isSkip() ? "skipped " : "")
                    + Words.count((double) counts.getOrDefault(outcome.key(), 0L))
                    + " "
                    + outcome.phrase)
        .collect(Collectors.joining("; "));
  }

  public boolean isSkip() {
    return compareTo(SEX_OR_MITOCHONDRIAL) >= 0 && compareTo(DUPLICATE) <= 0;
  }
}
