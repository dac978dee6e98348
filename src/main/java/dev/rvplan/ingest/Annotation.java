package dev.rvplan.ingest;

import dev.rvplan.common.BadInputException;
import dev.rvplan.formats.VariantFile;
import dev.rvplan.formats.VariantRecord;
import dev.rvplan.io.TextTable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The consequences and genes that VEP, SnpEff or {@code bcftools csq} wrote into INFO. */
final class Annotation {
  private static final List<String> KEYS = List.of("CSQ", "vep", "ANN", "BCSQ");
  private static final List<String> GENE_KEYS =
      List.of("GENE", "Gene", "SYMBOL", "GENEINFO", "Gene.refGene");
  private static final Pattern FIELD_LIST = Pattern.compile("[\\w\\[\\]* ./+-]+(\\|[^|\"']*)++");

  private final String key;
  private final List<String> fields;
  private final int allele;
  private final int alleleNumber;
  private final int consequence;
  private final int impact;
  private final int[] genes;

  private Annotation(String key, List<String> fields) {
    this.key = key;
    this.fields = fields;
    allele = fields.indexOf("allele");
    alleleNumber = fields.indexOf("allelenum");
    consequence = TextTable.indexOf(fields, List.of("consequence", "annotation"));
    impact = TextTable.indexOf(fields, List.of("impact", "annotationimpact"));
    genes =
        Stream.of("symbol", "genename", "gene", "geneid")
            .mapToInt(fields::indexOf)
            .filter(index -> index >= 0)
            .toArray();
  }

  static Annotation of(VariantFile file, boolean needsConsequences) {
    for (String key : KEYS) {
      Matcher list = FIELD_LIST.matcher(file.infoKeys().getOrDefault(key, ""));
      if (list.find()) {
        return new Annotation(
            key, Arrays.stream(list.group().split("\\|", -1)).map(TextTable::key).toList());
      }
    }
    return GENE_KEYS.stream()
        .filter(key -> !needsConsequences && file.infoKeys().containsKey(key))
        .findFirst()
        .map(key -> new Annotation(key, List.of("gene")))
        .orElseThrow(
            () ->
                BadInputException.at(
                    file.path(),
                    "its header declares no CSQ, vep, ANN or BCSQ fields to take "
                        + (needsConsequences ? "consequences" : "genes")
                        + " from; annotate it with VEP or SnpEff first"));
  }

  /**
   * The genes in which an allele has one of the wanted consequences, or any if none is named. An
   * entry without a gene gives the empty string.
   */
  Set<String> genes(VariantRecord record, int alternate, Set<String> wanted) {
    Set<String> found = new TreeSet<>();
    String value = record.info(key);
    for (String entry :
        value == null ? new String[0] : value.split(fields.size() == 1 ? "[,|]" : ",", -1)) {
      List<String> cells = List.of(entry.split("\\|", -1));
      if (isAbout(cells, record, alternate)
          && (wanted.isEmpty() || hasConsequence(cells, wanted))) {
        String gene =
            Arrays.stream(genes)
                .mapToObj(index -> cell(cells, index))
                .filter(name -> !name.isEmpty() && !name.equals("."))
                .findFirst()
                .orElse("");
        // SnpEff names the two nearest genes of a variant that lies in neither.
        found.add(
            cell(cells, consequence).startsWith("intergenic")
                ? ""
                : key.equals("GENEINFO") ? gene.split(":", -1)[0] : gene);
      }
    }
    return found;
  }

  private boolean isAbout(List<String> cells, VariantRecord record, int alternate) {
    List<String> alternates = record.alternates();
    if (alternates.size() == 1 || allele < 0) {
      return true;
    }
    if (alleleNumber >= 0) {
      return cell(cells, alleleNumber).equals(String.valueOf(alternate + 1));
    }
    String own = alternates.get(alternate);
    String reference = record.reference();
    // VEP drops the padding base when all alleles share it, and writes a dash for what is left
    // empty.
    boolean padded =
        !key.equals("ANN")
            && alternates.stream().anyMatch(other -> other.length() != reference.length())
            && alternates.stream()
                .allMatch(other -> other.equals("*") || other.regionMatches(0, reference, 0, 1));
    return cell(cells, allele).equals(!padded ? own : own.length() == 1 ? "-" : own.substring(1));
  }

  private boolean hasConsequence(List<String> cells, Set<String> wanted) {
    return Arrays.stream((cell(cells, consequence) + "&" + cell(cells, impact)).split("&", -1))
        .map(Annotation::term)
        .anyMatch(wanted::contains);
  }

  /** One spelling for {@code missense} and {@code missense_variant}. */
  static String term(String name) {
    return name.strip().toLowerCase(Locale.ROOT).replace("*", "").replace("_variant", "");
  }

  private static String cell(List<String> cells, int index) {
    return index >= 0 && index < cells.size() ? cells.get(index) : "";
  }
}
