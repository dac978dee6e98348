package dev.rvplan.ingest.annotation;

import dev.rvplan.formats.InfoField;
import dev.rvplan.formats.VariantFile;
import dev.rvplan.formats.VariantRecord;
import dev.rvplan.regions.Gene;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A key that holds only genes, such as {@code GENE=A,B} or dbSNP's {@code GENEINFO=A:1|B:2}. */
record GeneAnnotation(InfoField field) implements Annotation {
  private static final List<String> KEYS = List.of("GENE", "Gene", "SYMBOL", "GENEINFO");
  private static final Pattern BETWEEN_GENES = Pattern.compile("[|;]");

  static Optional<Annotation> in(VariantFile file) {
    return KEYS.stream()
        .flatMap(key -> Stream.ofNullable(file.infoKeys().get(key)))
        .findFirst()
        .map(GeneAnnotation::new);
  }

  @Override
  public String key() {
    return field.key();
  }

  @Override
  public Found find(VariantRecord record, int alternate) {
    return Found.certain(
        field.values(record, alternate).stream()
            .flatMap(BETWEEN_GENES::splitAsStream)
            .map(name -> key().equals("GENEINFO") ? name.split(":", -1)[0] : name)
            .map(name -> new Impact(new Gene(name, ""), Set.of()))
            .toList());
  }
}
