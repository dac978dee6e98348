package dev.rvplan.formats;

import dev.rvplan.regions.Alleles;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An INFO key as the header declares it, and so which of a record's values are an allele's own.
 *
 * @param number {@code A}, {@code R}, {@code .} or a count
 * @param declaration the whole line
 */
public record InfoField(String key, String number, String declaration) {
  /** SnpSift declares one value of these keys for each ALT, and writes one for each transcript. */
  public static final String SNPSIFT = "dbNSFP_";

  private static final Pattern NUMBER = Pattern.compile("[<,]\\s*Number=([^,>]+)");

  /** VCF's percent encoding, and ANNOVAR's own. */
  private static final Pattern ESCAPE =
      Pattern.compile("(?:%|\\\\x)(3[ABD]|2[05C]|0[9AD]|7C)", Pattern.CASE_INSENSITIVE);

  /** The specification gives these one value for each ALT, which VCF 4.0 had no way to declare. */
  private static final Set<String> RESERVED_BY_ALLELE = Set.of("AC", "AF");

  static InfoField declaredBy(String key, String line) {
    Matcher number = NUMBER.matcher(line);
    return new InfoField(key, number.find() ? number.group(1).strip() : ".", line);
  }

  /** The values that are about an ALT allele, decoded, without the missing ones. A flag has "". */
  public List<String> values(VariantRecord record, int alternate) {
    return listed(record, alternate).stream().filter(value -> !value.equals(".")).toList();
  }

  /** The same with a dot for each that is missing. */
  public List<String> listed(VariantRecord record, int alternate) {
    String text = listing(record, alternate);
    if (text == null || text.equals(".")) {
      return List.of();
    }
    List<String> values = List.of(text.split(",", -1));
    int alternates = record.alternates().size();
    int before = number.equals("R") ? 1 : 0;
    boolean byAllele = before == 1 || number.equals("A");
    if (values.size() == alternates + before && (byAllele || RESERVED_BY_ALLELE.contains(key))) {
      values = List.of(values.get(alternate + before));
    } else if (byAllele
        && record.info(key, 1) == null
        && !(alternates == 1 && key.startsWith(SNPSIFT))) {
      throw record.error(
          key
              + " has "
              + values.size()
              + " values for "
              + alternates
              + " ALT alleles, but is declared with Number="
              + number
              + (key.startsWith(SNPSIFT)
                  ? "; split the records with bcftools norm -m-, and then run SnpSift again"
                  : "; correct the header, or annotate the file again"));
    }
    return values.stream().map(InfoField::decode).toList();
  }

  /** ANNOVAR repeats its keys for each ALT in turn, and nothing else says whose each one is. */
  private @Nullable String listing(VariantRecord record, int alternate) {
    List<String> listings = new ArrayList<>(1);
    for (String text = record.info(key); text != null; text = record.info(key, listings.size())) {
      listings.add(text);
    }
    if (listings.stream().distinct().count() <= 1) {
      return listings.isEmpty() ? null : listings.get(0);
    }
    if (listings.size() == record.alternates().size()) {
      return listings.get(alternate);
    }
    List<String> variants =
        record.alternates().stream()
            .filter(each -> !Alleles.isPlaceholder(record.reference(), each))
            .toList();
    int place = variants.indexOf(record.alternates().get(alternate));
    if (listings.size() == variants.size() && place >= 0) {
      return listings.get(place);
    }
    throw record.error(
        key
            + " is given "
            + listings.size()
            + " times for "
            + record.alternates().size()
            + " ALT alleles, so nothing says which value is whose; if the records were split after"
            + " ANNOVAR, use the unsplit file, or annotate after splitting");
  }

  /** The text that an INFO value stands for. */
  public static String decode(String value) {
    return value.indexOf('%') < 0 && value.indexOf('\\') < 0
        ? value
        : ESCAPE
            .matcher(value)
            .replaceAll(code -> Character.toString(Integer.parseInt(code.group(1), 16)));
  }
}
