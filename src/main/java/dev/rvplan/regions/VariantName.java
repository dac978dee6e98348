package dev.rvplan.regions;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The names of variants and ranges that say where they are. Any other name is an ID. */
final class VariantName {
  private static final String PLACE = "(.+?)[:_-](\\d{1,12})";

  /** regenie's and SAIGE's 1:5:A:C, EPACTS's 1:5_A/C and gnomAD's 1-5-A-C, perhaps with a note. */
  private static final Pattern ALLELES =
      Pattern.compile(
          PLACE + "[:_-]([ACGTN]+)[:_/>-]([ACGTN]+|\\*|<[^>]+>)(?:[:_].*)?",
          Pattern.CASE_INSENSITIVE);

  /** UK Biobank's 1:5:D:2 and 1:5:I:2, which give just the bases deleted or inserted. */
  private static final Pattern INDEL = Pattern.compile(PLACE + ":([DI]):(\\d{1,9})");

  /** The 1:5-9 of rvtests, both ends included, and a lone position. */
  private static final Pattern RANGE = Pattern.compile("([^:]+):(\\d{1,12})(?:-(\\d{1,12}))?");

  private static final Pattern DBSNP = Pattern.compile("rs\\d+");

  private VariantName() {}

  /** What the name stands for in a region; empty if it is an ID. */
  static Optional<Stretch> locate(String region, String name) {
    Matcher parts = ALLELES.matcher(name);
    if (parts.matches()) {
      Alleles alleles =
          Alleles.trimmed(Long.parseLong(parts.group(2)), parts.group(3), parts.group(4));
      return at(region, parts, alleles.position(), alleles.position(), alleles.toString());
    }
    if (parts.usePattern(INDEL).matches()) {
      long position = Long.parseLong(parts.group(2));
      int bases = Integer.parseInt(parts.group(4));
      return at(
          region, parts, position, position, indel(parts.group(3).equals("D") ? -bases : bases));
    }
    if (parts.usePattern(RANGE).matches()) {
      long first = Long.parseLong(parts.group(2));
      return at(
          region,
          parts,
          first,
          parts.group(3) == null ? first : Long.parseLong(parts.group(3)),
          "");
    }
    return Optional.empty();
  }

  private static Optional<Stretch> at(
      String region, Matcher name, long first, long last, String alleles) {
    return Optional.of(new Stretch(region, Contigs.canonical(name.group(1)), first, last, alleles));
  }

  private static String indel(int lengthChange) {
    return String.valueOf(lengthChange);
  }

  /** Whether the {@link Stretch#alleles alleles} of a stretch admit a variant. */
  static boolean admits(String alleles, Alleles variant) {
    return alleles.isEmpty()
        || alleles.equals(variant.toString())
        || (variant.lengthChange() != 0 && alleles.equals(indel(variant.lengthChange())));
  }

  /**
   * The same in another build, which may have the other allele as its reference, or the other
   * strand.
   */
  static boolean mayBeLifted(String alleles, Alleles variant) {
    String[] both = alleles.split(">", -1);
    return variant.lengthChange() != 0 && both.length == 2
        ? Math.abs(both[0].length() - both[1].length()) == Math.abs(variant.lengthChange())
        : Stream.of(
                variant,
                new Alleles(0, complement(variant.reference()), complement(variant.alternate())))
            .anyMatch(own -> admits(alleles, own) || admits(alleles, own.swapped()));
  }

  private static String complement(String bases) {
    return new StringBuilder(bases)
        .reverse()
        .chars()
        .mapToObj(base -> String.valueOf("NTGCA".charAt(1 + "ACGT".indexOf(base))))
        .collect(Collectors.joining());
  }

  /** Whether a name gives just this position and these alleles. */
  static boolean spells(String name, Alleles variant) {
    return locate("", name)
        .filter(at -> at.first() == variant.position() && at.alleles().equals(variant.toString()))
        .isPresent();
  }

  /** Whether a word can be told from a gene's name or a category by its looks. */
  static boolean isEvident(String name) {
    return DBSNP.matcher(name).matches() || locate("", name).isPresent();
  }
}
