package dev.rvplan.regions;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Contig names, which files spell in several ways. {@link ChromosomeSet} says which ones count. */
public final class Contigs {
  private static final Set<String> NOT_AUTOSOMES = Set.of("X", "Y", "Z", "W", "MT", "PT");
  private static final int LONGEST_NUMBER = 9;
  private static final int MOST_CHROMOSOMES = 99;
  private static final Pattern ACCESSION = Pattern.compile("((?:NC_|CM|J)\\d+)(?:\\.\\d+)?");
  private static final Map<String, String> SYNONYMS = synonyms();

  /** The protein-coding genes of the human pseudoautosomal regions, by their HGNC symbols. */
  private static final Set<String> PSEUDOAUTOSOMAL =
      Set.of(
          "PLCXD1", "GTPBP6", "PPP2R3B", "SHOX", "CRLF2", "CSF2RA", "IL3RA", "SLC25A6", "ASMTL",
          "P2RY8", "AKAP17A", "ASMT", "DHRSX", "ZBED1", "CD99", "SPRY3", "VAMP7", "IL9R", "WASH6P");

  private Contigs() {}

  /** Whether a gene on X is one of which males have two copies. */
  public static boolean isPseudoautosomalGene(String symbol) {
    return PSEUDOAUTOSOMAL.contains(symbol.toUpperCase(Locale.ROOT));
  }

  private static Map<String, String> synonyms() {
    Map<String, String> names = new HashMap<>();
    List.of("XY", "PAR1", "PAR2", "0X").forEach(name -> names.put(name, "X"));
    names.put("0Y", "Y");
    List.of(
            "M",
            "0M",
            "MITO",
            "MTDNA",
            "MITOCHONDRIA",
            "MITOCHONDRION",
            "MITOCHONDRION_GENOME",
            "DMEL_MITOCHONDRION_GENOME",
            "NC_012920",
            "NC_001807",
            "J01415",
            "NC_005089")
        .forEach(name -> names.put(name, "MT"));
    List.of("PLTD", "CHLOROPLAST", "PLASTID").forEach(name -> names.put(name, "PT"));
    // GRCh37 and GRCh38 in RefSeq and in GenBank, T2T-CHM13, and the mouse.
    addAccessions(names, "NC_", 1, 22);
    addAccessions(names, "CM", 663, 22);
    addAccessions(names, "NC_", 60_925, 22);
    addAccessions(names, "NC_", 67, 19);
    return Map.copyOf(names);
  }

  /** An assembly's accessions run through its autosomes, then X and Y. */
  private static void addAccessions(
      Map<String, String> names, String prefix, int first, int autosomes) {
    for (int i = 0; i < autosomes + 2; i++) {
      names.put(
          prefix + String.valueOf(1_000_000 + first + i).substring(1),
          i < autosomes ? String.valueOf(i + 1) : i == autosomes ? "X" : "Y");
    }
  }

  /** One spelling for {@code chr1}, {@code 01} and {@code NC_000001.11}, and for PAR1 and X. */
  public static String canonical(String name) {
    // A pangenome's names are sample#haplotype#contig, and TAIR calls the chloroplast ChrC.
    String upper =
        name.equals("ChrC")
            ? "PT"
            : name.substring(name.endsWith("#") ? 0 : name.lastIndexOf('#') + 1)
                .toUpperCase(Locale.ROOT);
    String bare = upper.startsWith("CHR") && upper.length() > 3 ? upper.substring(3) : upper;
    // A table that has been through pandas has 1.0 for 1.
    int number = number(bare.endsWith(".0") ? bare.substring(0, bare.length() - 2) : bare);
    if (number >= 0) {
      return String.valueOf(number);
    }
    Matcher accession = ACCESSION.matcher(bare);
    return SYNONYMS.getOrDefault(accession.matches() ? accession.group(1) : bare, bare);
  }

  /** Whether the name itself says so; PLINK's numbers for them depend on the species. */
  public static boolean isSexOrMitochondrial(String canonical) {
    return NOT_AUTOSOMES.contains(canonical);
  }

  /** Whether this is the database number of a chromosome that is not known here. */
  static boolean isAccession(String canonical) {
    return ACCESSION.matcher(canonical).matches();
  }

  /** Whether a cell of a file reads as a chromosome of some species. */
  static boolean isChromosome(String name) {
    String canonical = canonical(name);
    int number = number(canonical);
    return (number >= 1 && number <= MOST_CHROMOSOMES) || isSexOrMitochondrial(canonical);
  }

  /** The number that a contig is named by, or −1. */
  static int number(String canonical) {
    return !canonical.isEmpty()
            && canonical.length() <= LONGEST_NUMBER
            && canonical.chars().allMatch(digit -> digit >= '0' && digit <= '9')
        ? Integer.parseInt(canonical)
        : -1;
  }

  /** The same for a Roman numeral below 40. */
  static int romanNumber(String canonical) {
    int tens = canonical.length() - canonical.replaceFirst("^X{0,3}", "").length();
    int units =
        List.of("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
            .indexOf(canonical.substring(tens));
    return units < 0 ? -1 : 10 * tens + units;
  }
}
