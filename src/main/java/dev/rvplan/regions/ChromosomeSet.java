package dev.rvplan.regions;

import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Which contigs of a genome are its autosomes: the one rule for variant files and region files.
 *
 * @param autosomes how many there are. PLINK gives the next four numbers to X, Y, XY and MT
 * @param guessed whether nothing settled that number
 * @param assembled whether the genome has chromosomes, so that scaffolds are what is left over
 * @param roman whether they have Roman numerals, among which X is the tenth
 * @param countsX whether X is counted beside them
 */
public record ChromosomeSet(
    int autosomes, boolean guessed, boolean assembled, boolean roman, boolean countsX) {

  private ChromosomeSet(int autosomes, boolean guessed, boolean assembled) {
    this(autosomes, guessed, assembled, false, false);
  }

  /** The most autosomes that can be asked for; draft assemblies number their scaffolds. */
  public static final int MOST_AUTOSOMES = 100_000_000;

  private static final int HUMAN = 22;
  private static final int PLINK_CODES = 4;

  /** The autosomes of PLINK's dog, horse, cow and sheep. */
  private static final List<Integer> SPECIES = List.of(38, 31, 29, 26);

  /** Alternative haplotypes, patches, decoys and viruses, as human references name them. */
  private static final Pattern EXTRA =
      Pattern.compile(
          ".*_(ALT|FIX|RANDOM|DECOY|PATCH|HAP\\d+)|UN_.*|HLA-.*|_?HSCHR.*|EBV|HS37D5|HS38D1|PHIX.*"
              + "|NC_007605(\\.\\d)?|(GL000|KI27[01])\\d{3}([.V]\\d)?");

  /** Names for sequence that has no place yet, which is all there is in a draft assembly. */
  private static final Pattern SCAFFOLD =
      Pattern.compile("0|UN|(N[TW]_\\d+|(GL|JH|K[BEINQVZ]|M[LU])\\d{6}|JTFH\\d{8})([.V]\\d+)?");

  /** What a contig is. */
  public enum Kind {
    AUTOSOME,
    /** X, where it is counted. */
    X,
    SEX_OR_MITOCHONDRIAL,
    UNPLACED;

    public boolean counts() {
      return this == AUTOSOME || this == X;
    }
  }

  /**
   * The set that fits a file's contigs.
   *
   * @param contigs those that are known before its records are read, in any spelling
   * @param autosomes their number, where the user or the file states it, or 0
   */
  public static ChromosomeSet of(Collection<String> contigs, int autosomes) {
    Set<String> names = contigs.stream().map(Contigs::canonical).collect(Collectors.toSet());
    boolean assembled = names.stream().anyMatch(name -> !SCAFFOLD.matcher(name).matches());
    if (names.contains("IX") && names.contains("XI") && !names.contains("Y")) {
      return new ChromosomeSet(
          autosomes > 0 ? autosomes : MOST_AUTOSOMES, false, assembled, true, false);
    }
    if (autosomes > 0) {
      return new ChromosomeSet(autosomes, false, assembled);
    }
    int highest = names.stream().mapToInt(Contigs::number).max().orElse(0);
    boolean pastHuman = highest > HUMAN + PLINK_CODES;
    // A file that calls X by its letter does not also call it by a number; XY and PAR go with both.
    boolean lettered =
        contigs.stream()
            .filter(name -> !name.matches("(?i)(chr)?(XY|PAR.)"))
            .anyMatch(name -> Contigs.isSexOrMitochondrial(Contigs.canonical(name)));
    if (pastHuman) {
      return SPECIES.stream()
          .filter(count -> !lettered && count <= highest && highest <= count + PLINK_CODES)
          .filter(count -> count == highest || names.contains(String.valueOf(count + 1)))
          .findFirst()
          .map(count -> new ChromosomeSet(count, true, assembled))
          .orElse(new ChromosomeSet(MOST_AUTOSOMES, !lettered, assembled));
    }
    boolean unbroken =
        IntStream.rangeClosed(HUMAN, highest).allMatch(i -> names.contains(String.valueOf(i)));
    return new ChromosomeSet(
        lettered && unbroken ? Math.max(HUMAN, highest) : HUMAN, true, assembled);
  }

  public ChromosomeSet withX(boolean counted) {
    return new ChromosomeSet(autosomes, guessed, assembled, roman, counted);
  }

  /** Whether a contig, as it is written, holds only the pseudoautosomal part of X. */
  public boolean isPseudoautosomal(String name) {
    return name.matches("(?i)(chr)?(XY|PAR[12])")
        || Contigs.number(Contigs.canonical(name)) == autosomes + 3;
  }

  public Kind kindOf(String canonical) {
    int number = Math.max(Contigs.number(canonical), roman ? Contigs.romanNumber(canonical) : -1);
    if (countsX
        && !roman
        && (canonical.equals("X") || number == autosomes + 1 || number == autosomes + 3)) {
      return Kind.X;
    }
    if ((Contigs.isSexOrMitochondrial(canonical) && !(roman && canonical.equals("X")))
        || (number > autosomes && number <= autosomes + PLINK_CODES)) {
      return Kind.SEX_OR_MITOCHONDRIAL;
    }
    return (number > autosomes && !guessed)
            || EXTRA.matcher(canonical).matches()
            || (assembled && SCAFFOLD.matcher(canonical).matches())
        ? Kind.UNPLACED
        : Kind.AUTOSOME;
  }

  /** Whether a contig would be of another kind in another species. */
  public boolean isInDoubt(String canonical) {
    return (guessed && Contigs.number(canonical) > HUMAN && kindOf(canonical) != Kind.X)
        || (Contigs.isAccession(canonical) && kindOf(canonical) == Kind.AUTOSOME);
  }

  /** Says what was made of the contigs that are {@link #isInDoubt in doubt}. */
  public Warning assumption(Collection<String> inDoubt) {
    List<String> counted = inDoubt.stream().filter(name -> kindOf(name) == Kind.AUTOSOME).toList();
    List<String> skipped = inDoubt.stream().filter(name -> !kindOf(name).counts()).toList();
    return new Warning(
        "chromosomes-assumed",
        "The files do not say which contigs are autosomes. "
            + (skipped.isEmpty()
                ? ""
                : Words.list(skipped)
                    + " were left out as PLINK's codes for X, Y, XY and MT in "
                    + (autosomes == HUMAN ? "humans" : "a species with " + autosomes + " autosomes")
                    + ". ")
            + (counted.isEmpty() ? "" : Words.list(counted) + " were counted as autosomes. ")
            + "If that is wrong, give the number of autosomes with --autosomes (pilot.autosomes in"
            + " a study), or name the sex chromosomes X and Y.");
  }
}
