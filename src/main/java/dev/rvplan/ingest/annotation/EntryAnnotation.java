package dev.rvplan.ingest.annotation;

import dev.rvplan.common.Words;
import dev.rvplan.formats.InfoField;
import dev.rvplan.formats.VariantFile;
import dev.rvplan.formats.VariantRecord;
import dev.rvplan.io.TextTable;
import dev.rvplan.regions.Alleles;
import dev.rvplan.regions.Gene;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The lists that VEP, SnpEff and {@code bcftools csq} write, under any key: an entry for each
 * allele and transcript, with fields that the header names. Splitting a record copies all its
 * entries to each part, so even a lone ALT must be picked out.
 */
final class EntryAnnotation implements Annotation {
  private static final List<String> USUAL_KEYS = List.of("CSQ", "vep", "ANN", "BCSQ");
  private static final Pattern FIELD_LIST = Pattern.compile("[\\w\\[\\]*]+ ?(\\|[^|\"']*)++");
  private static final Pattern CODING =
      Pattern.compile("(?i)(protein_)?coding(_lof)?|mrna|(ig|tr)_._gene");
  private static final Set<String> NOT_CODING =
      Set.of("non_coding", "non_coding_transcript", "non_coding_transcript_exon", "nmd_transcript");
  private static final Pattern DNA_CHANGE =
      Pattern.compile("(\\d{1,18})([A-Za-z]+)>([A-Za-z]+|<[^>]+>)");
  private static final int MOST_REMEMBERED = 10_000;

  /** How an entry says which allele it is about: in letters, by number, or both. */
  private record Label(String spelling, String number) {}

  private final String key;
  private final int allele;
  private final int alleleNumber;
  private final int dnaChange;
  private final int consequence;
  private final int impact;
  private final int geneName;
  private final int geneId;
  private final int biotype;
  private final int loftee;
  private final List<String> names;
  private final int fieldsNeeded;

  private final AlleleSpelling spelling;
  private final Map<String, Set<String>> knownTerms = new ConcurrentHashMap<>();

  private EntryAnnotation(String key, List<String> names, List<String> notes) {
    this.key = key;
    this.names = names;
    List<String> fields = names.stream().map(Words::key).toList();
    biotype = TextTable.indexOf(fields, List.of("biotype", "transcriptbiotype"));
    loftee = fields.indexOf("lof");
    allele = fields.indexOf("allele");
    alleleNumber = fields.indexOf("allelenum");
    dnaChange = fields.indexOf("dnachange");
    consequence = TextTable.indexOf(fields, List.of("consequence", "annotation"));
    impact = TextTable.indexOf(fields, List.of("impact", "annotationimpact"));
    geneName = TextTable.indexOf(fields, List.of("symbol", "genename"));
    geneId = TextTable.indexOf(fields, List.of("gene", "geneid"));
    fieldsNeeded =
        IntStream.of(
                    allele, alleleNumber, dnaChange, consequence, impact, geneName, geneId, biotype)
                .max()
                .orElseThrow()
            + 1;
    spelling = new AlleleSpelling(!fields.contains("annotation"), notes);
  }

  /** Those that a header declares, the usual keys first. */
  static List<Annotation> allIn(VariantFile file) {
    List<Annotation> found = new ArrayList<>();
    for (String key :
        Stream.concat(USUAL_KEYS.stream(), file.infoKeys().keySet().stream()).distinct().toList()) {
      InfoField field = file.infoKeys().get(key);
      Matcher list = FIELD_LIST.matcher(field == null ? "" : field.declaration());
      if (list.find()) {
        EntryAnnotation annotation =
            new EntryAnnotation(
                key,
                Arrays.stream(list.group().split("\\|", -1)).map(String::strip).toList(),
                file.notes());
        if (annotation.consequence >= 0 || USUAL_KEYS.contains(key)) {
          found.add(annotation);
        }
      }
    }
    return found;
  }

  @Override
  public String key() {
    return key;
  }

  @Override
  public List<String> fields() {
    return names;
  }

  @Override
  public Found find(VariantRecord record, int alternate) {
    String text = record.info(key);
    List<String[]> entries = new ArrayList<>();
    // Most records have one ALT, which every entry spells as it stands.
    boolean plain = allele >= 0 && dnaChange < 0 && record.alternates().size() == 1;
    for (String entry : text == null || text.equals(".") ? new String[0] : text.split(",", -1)) {
      String[] cells = entry.split("\\|", fieldsNeeded + 1);
      entries.add(cells);
      plain &= cell(cells, allele).equals(record.alternates().get(0));
    }
    if (!plain) {
      return sortOut(record, alternate, entries);
    }
    List<Impact> impacts = new ArrayList<>(entries.size());
    for (String[] cells : entries) {
      addImpacts(cells, impacts);
    }
    return Found.certain(impacts);
  }

  private Found sortOut(VariantRecord record, int alternate, List<String[]> entries) {
    List<Impact> common = new ArrayList<>();
    Map<Label, List<Impact>> labelled = new LinkedHashMap<>();
    boolean deferred = false;
    for (String[] cells : entries) {
      Label label =
          new Label(cell(cells, dnaChange >= 0 ? dnaChange : allele), cell(cells, alleleNumber));
      // bcftools csq writes @position where it has told a haplotype's consequence at another
      // record.
      if (cells[0].startsWith("@")) {
        deferred = true;
      } else if (label.spelling().isEmpty() && label.number().isEmpty()) {
        addImpacts(cells, common);
      } else {
        addImpacts(cells, labelled.computeIfAbsent(label, any -> new ArrayList<>()));
      }
    }
    List<Label> own =
        labelled.isEmpty()
            ? List.of()
            : dnaChange >= 0
                ? byChange(record, alternate, labelled.keySet())
                : byAllele(record, alternate, labelled);
    // One allele can be part of several haplotypes, but it has only one spelling.
    int taken = dnaChange >= 0 ? own.size() : Math.min(1, own.size());
    List<Impact> impacts = gather(common, own.subList(0, taken), labelled);
    List<List<Impact>> rivals = new ArrayList<>();
    own.stream().skip(taken).forEach(rival -> rivals.add(gather(common, List.of(rival), labelled)));
    if (dnaChange >= 0 && !common.isEmpty() && hasUnlikeAlleles(record, labelled.keySet())) {
      // An entry for a splice site names no allele, and an indel may reach one that an SNV misses.
      List<Impact> elsewhere =
          common.stream()
              .filter(each -> each.terms().stream().noneMatch(term -> term.startsWith("splice_")))
              .toList();
      rivals.add(gather(elsewhere, own, labelled));
    }
    return new Found(
        impacts, rivals, own.isEmpty() && (deferred || (common.isEmpty() && !labelled.isEmpty())));
  }

  /** Whether the record's alleles, and those it had before a split, differ in length. */
  private static boolean hasUnlikeAlleles(VariantRecord record, Set<Label> labels) {
    return Stream.concat(
                IntStream.range(0, record.alternates().size()).mapToObj(i -> variant(record, i)),
                labels.stream().flatMap(label -> changes(label).stream().limit(1)))
            .map(Alleles::lengthChange)
            .distinct()
            .count()
        > 1;
  }

  private static List<Impact> gather(
      List<Impact> common, List<Label> labels, Map<Label, List<Impact>> labelled) {
    List<Impact> impacts = new ArrayList<>(common);
    labels.forEach(label -> impacts.addAll(labelled.getOrDefault(label, List.of())));
    return impacts;
  }

  private void addImpacts(String[] cells, List<Impact> into) {
    String names = cell(cells, consequence);
    String grade = cell(cells, impact);
    String written = grade.isEmpty() ? names : names + "|" + grade;
    Set<String> terms = knownTerms.get(written);
    if (terms == null) {
      terms = Consequences.of(List.of(names.split("&", -1)), grade);
      if (knownTerms.size() < MOST_REMEMBERED) {
        knownTerms.put(written, terms);
      }
    }
    // SnpEff names the two nearest genes of a variant that lies in neither.
    if (terms.contains("intergenic")) {
      into.add(impact(Gene.NONE, terms, cells));
      return;
    }
    String symbol = cell(cells, geneName);
    String id = cell(cells, geneId);
    if (symbol.indexOf('&') < 0 && id.indexOf('&') < 0) {
      into.add(impact(gene(symbol, id), terms, cells));
      return;
    }
    // It also joins the genes that one large event spans.
    String[] symbols = symbol.split("&", -1);
    String[] ids = id.split("&", -1);
    for (int i = 0; i < Math.max(symbols.length, ids.length); i++) {
      into.add(impact(gene(cell(symbols, i), cell(ids, i)), terms, cells));
    }
  }

  private Impact impact(Gene gene, Set<String> terms, String[] cells) {
    Impact sound = new Impact(gene, terms, Standing.SOUND, Arrays.asList(cells), true);
    if (!Consequences.areCoding(terms)) {
      return sound;
    }
    String type = cell(cells, biotype);
    boolean coding =
        Collections.disjoint(terms, NOT_CODING)
            && (type.isEmpty() || type.equals("protein_coding") || CODING.matcher(type).matches());
    boolean doubted =
        loftee >= 0 && terms.contains("high") && sound.field(loftee).matches("(?i)LC|OS");
    return coding && !doubted
        ? sound
        : new Impact(
            gene,
            terms,
            coding ? Standing.LOW_CONFIDENCE : Standing.NON_CODING,
            sound.cells(),
            true);
  }

  /** VEP's merged cache gives a gene its NCBI number beside its Ensembl id; it is one gene. */
  private static Gene gene(String symbol, String id) {
    return new Gene(
        symbol,
        !symbol.isEmpty() && !id.isEmpty() && id.chars().allMatch(Character::isDigit) ? "" : id);
  }

  /** The labels that may be the allele's, the likeliest first. */
  private List<Label> byAllele(
      VariantRecord record, int alternate, Map<Label, List<Impact>> labelled) {
    if (alleleNumber >= 0 && numbersHold(record, labelled.keySet())) {
      String number = String.valueOf(alternate + 1);
      return labelled.keySet().stream().filter(label -> label.number().equals(number)).toList();
    }
    Set<String> written = new LinkedHashSet<>();
    labelled.keySet().forEach(label -> written.add(label.spelling()));
    List<Label> candidates = new ArrayList<>();
    for (String letters : allele < 0 ? written : spelling.find(record, alternate, written)) {
      labelled.keySet().stream()
          .filter(label -> label.spelling().equals(letters))
          .forEach(candidates::add);
    }
    Predicate<Label> plain =
        label -> allele < 0 || spelling.allows(record, alternate, label.spelling());
    if (candidates.size() == 1 && plain.test(candidates.get(0))) {
      return candidates;
    }
    int change = variant(record, alternate).lengthChange();
    List<Label> possible =
        candidates.stream()
            .filter(
                label ->
                    labelled.getOrDefault(label, List.of()).stream()
                        .allMatch(each -> Consequences.arePossible(each.terms(), change)))
            .toList();
    return possible.isEmpty() ? candidates.stream().filter(plain).toList() : possible;
  }

  /** ALLELE_NUM counts the ALT alleles as VEP saw them, which a split or a join has changed. */
  private boolean numbersHold(VariantRecord record, Set<Label> labels) {
    for (Label label : labels) {
      int number = label.number().matches("\\d{1,6}") ? Integer.parseInt(label.number()) : 0;
      if (number < 1
          || number > record.alternates().size()
          || (allele >= 0 && !spelling.allows(record, number - 1, label.spelling()))) {
        return false;
      }
    }
    return true;
  }

  /** The entries of {@code bcftools csq} whose changes, joined by +, include the allele. */
  private static List<Label> byChange(VariantRecord record, int alternate, Set<Label> labels) {
    Alleles own = variant(record, alternate);
    List<Label> exact = labels.stream().filter(label -> changes(label).contains(own)).toList();
    return !exact.isEmpty()
        ? exact
        : labels.stream()
            .filter(
                label ->
                    changes(label).stream()
                        .anyMatch(
                            was -> was.equals(own.shiftedRight(was.position() - own.position()))))
            .toList();
  }

  private static List<Alleles> changes(Label label) {
    return DNA_CHANGE
        .matcher(label.spelling())
        .results()
        .map(each -> Alleles.trimmed(Long.parseLong(each.group(1)), each.group(2), each.group(3)))
        .toList();
  }

  private static Alleles variant(VariantRecord record, int alternate) {
    return Alleles.trimmed(
        record.position(), record.reference(), record.alternates().get(alternate));
  }

  private static String cell(String[] cells, int index) {
    return index < 0 || index >= cells.length || cells[index].equals(".")
        ? ""
        : InfoField.decode(cells[index]);
  }
}
