package dev.rvplan.regions;

import java.util.Locale;
import java.util.Set;

/**
 * A variant in its shortest spelling, so that records which pad it differently agree. Shifting an
 * indel along a repeat needs the reference genome, and is left to {@code bcftools norm}.
 */
public record Alleles(long position, String reference, String alternate) {
  private static final Set<String> UNSEEN = Set.of(".", "<NON_REF>", "<X>");

  public static Alleles trimmed(long position, String reference, String alternate) {
    String ref = reference.toUpperCase(Locale.ROOT);
    if (isSymbolic(alternate)) {
      return new Alleles(position, ref, alternate);
    }
    String alt = alternate.toUpperCase(Locale.ROOT);
    int refEnd = ref.length();
    int altEnd = alt.length();
    while (refEnd > 1 && altEnd > 1 && ref.charAt(refEnd - 1) == alt.charAt(altEnd - 1)) {
      refEnd--;
      altEnd--;
    }
    int start = 0;
    while (start < refEnd - 1 && start < altEnd - 1 && ref.charAt(start) == alt.charAt(start)) {
      start++;
    }
    return new Alleles(
        position + start, ref.substring(start, refEnd), alt.substring(start, altEnd));
  }

  /** Whether the allele names a kind of event, such as {@code <DEL>} or a break-end, not bases. */
  public static boolean isSymbolic(String allele) {
    for (int i = 0; i < allele.length(); i++) {
      if (!Character.isLetter(allele.charAt(i))) {
        return true;
      }
    }
    return false;
  }

  /**
   * Whether an ALT stands for no variant of its own: bases that a deletion elsewhere covers, any
   * allele that was not seen, or the reference once more.
   */
  public static boolean isPlaceholder(String reference, String alternate) {
    return UNSEEN.contains(alternate)
        || (alternate.indexOf('*') >= 0 && alternate.indexOf(':') < 0)
        || (alternate.equalsIgnoreCase(reference) && !alternate.equals("N"));
  }

  /** The bases that are inserted, or minus those deleted; 0 for a symbolic allele. */
  public int lengthChange() {
    return isSymbolic(alternate) ? 0 : alternate.length() - reference.length();
  }

  /**
   * How an indel was written if {@code bcftools norm} moved it so many bases left along a repeat.
   * Other variants do not move.
   */
  public Alleles shiftedRight(long bases) {
    if (bases <= 0
        || lengthChange() == 0
        || Math.min(reference.length(), alternate.length()) != 1
        || reference.charAt(0) != alternate.charAt(0)) {
      return this;
    }
    String unit = (lengthChange() < 0 ? reference : alternate).substring(1);
    int turn = (int) ((bases - 1) % unit.length()) + 1;
    String anchor = unit.substring(turn - 1, turn);
    String longer = anchor + unit.substring(turn) + unit.substring(0, turn);
    return lengthChange() < 0
        ? new Alleles(position + bases, longer, anchor)
        : new Alleles(position + bases, anchor, longer);
  }

  @SuppressWarnings("ArgumentSelectionDefectChecker")
  Alleles swapped() {
    return new Alleles(position, alternate, reference);
  }

  public boolean isSnv() {
    return reference.length() == 1 && alternate.length() == 1 && !isSymbolic(alternate);
  }

  @Override
  public String toString() {
    return reference + ">" + alternate;
  }
}
