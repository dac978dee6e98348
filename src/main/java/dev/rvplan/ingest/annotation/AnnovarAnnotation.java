package dev.rvplan.ingest.annotation;

import dev.rvplan.formats.InfoField;
import dev.rvplan.formats.VariantFile;
import dev.rvplan.formats.VariantRecord;
import dev.rvplan.regions.Gene;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The keys that ANNOVAR's {@code table_annovar.pl} writes for one gene model, such as refGene. */
record AnnovarAnnotation(
    InfoField genes, InfoField places, InfoField exonicEffects, InfoField proteinChanges)
    implements Annotation {
  private static final Pattern GENES = Pattern.compile("Gene([._].+)");
  private static final Pattern SEMICOLON = Pattern.compile(";");

  static List<Annotation> allIn(VariantFile file, boolean needsConsequences) {
    Map<String, InfoField> declared = file.infoKeys();
    List<Annotation> found = new ArrayList<>();
    for (InfoField field : declared.values()) {
      Matcher model = GENES.matcher(field.key());
      if (model.matches()
          && (declared.containsKey("Func" + model.group(1))
              || declared.containsKey("ExonicFunc" + model.group(1))
              || (!needsConsequences && model.group(1).contains("Gene")))) {
        Function<String, InfoField> sibling =
            name ->
                declared.getOrDefault(
                    name + model.group(1), new InfoField(name + model.group(1), ".", ""));
        found.add(
            new AnnovarAnnotation(
                field,
                sibling.apply("Func"),
                sibling.apply("ExonicFunc"),
                sibling.apply("AAChange")));
      }
    }
    return found;
  }

  @Override
  public String key() {
    return genes.key();
  }

  @Override
  public Found find(VariantRecord record, int alternate) {
    List<String> names = list(genes, record, alternate);
    List<String> where = list(places, record, alternate);
    List<String> effects = list(exonicEffects, record, alternate);
    // Of overlapping genes, the effect is that on the ones whose protein is said to change.
    List<String> changed =
        list(proteinChanges, record, alternate).stream()
            .map(change -> change.split(":", -1)[0])
            .filter(names::contains)
            .toList();
    List<Impact> impacts = new ArrayList<>();
    for (int i = 0; i < Math.max(1, names.size()); i++) {
      String name = i < names.size() ? names.get(i) : "";
      List<String> terms =
          new ArrayList<>(
              !where.isEmpty() && where.size() == names.size() ? where.subList(i, i + 1) : where);
      if (changed.isEmpty()
          ? terms.isEmpty() || terms.contains("exonic")
          : changed.contains(name)) {
        terms.addAll(effects);
      }
      // Between genes, it names the two nearest, or NONE.
      boolean outside = name.equals("NONE") || terms.contains("intergenic");
      impacts.add(new Impact(outside ? Gene.NONE : new Gene(name, ""), Consequences.of(terms, "")));
    }
    return Found.certain(impacts);
  }

  private static List<String> list(InfoField field, VariantRecord record, int alternate) {
    return field.values(record, alternate).stream().flatMap(SEMICOLON::splitAsStream).toList();
  }
}
