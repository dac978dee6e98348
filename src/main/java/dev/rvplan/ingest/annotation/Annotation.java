package dev.rvplan.ingest.annotation;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.formats.InfoField;
import dev.rvplan.formats.VariantFile;
import dev.rvplan.formats.VariantRecord;
import dev.rvplan.regions.Gene;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** What an annotator wrote into INFO about each ALT allele. Threads may share one. */
public interface Annotation {
  /** Whether an entry counts towards a class of variant, as in gnomAD. */
  enum Standing {
    SOUND,
    /** LOFTEE does not call it a high-confidence loss of function. */
    LOW_CONFIDENCE,
    /** Its transcript makes no protein. */
    NON_CODING
  }

  /**
   * What an allele does to one gene, in one transcript.
   *
   * @param terms in the spelling of {@link Consequences#term}
   * @param cells the entry's first fields, and then the rest as one
   * @param passes false once it has failed a condition
   */
  record Impact(
      Gene gene, Set<String> terms, Standing standing, List<String> cells, boolean passes) {
    static final Impact NONE = new Impact(Gene.NONE, Set.of());

    Impact(Gene gene, Set<String> terms) {
      this(gene, terms, Standing.SOUND, List.of(), true);
    }

    Impact failed() {
      return new Impact(gene, terms, standing, cells, false);
    }

    /** One of the {@link #fields}; empty if the entry lacks it. */
    String field(int index) {
      int last = cells.size() - 1;
      if (index < 0 || last < 0) {
        return "";
      }
      String[] rest = cells.get(Math.min(index, last)).split("\\|", Math.max(0, index - last) + 2);
      return index - last >= rest.length ? "" : InfoField.decode(rest[Math.max(0, index - last)]);
    }
  }

  /**
   * An allele's impacts.
   *
   * @param rivals those of other readings that the record allows
   * @param lost whether the record is annotated, but not traceably for this allele
   */
  record Found(List<Impact> impacts, List<List<Impact>> rivals, boolean lost) {
    public static Found certain(List<Impact> impacts) {
      return new Found(impacts, List.of(), false);
    }
  }

  /** The INFO key that it reads. */
  String key();

  /** The names of each entry's fields, if it has entries. */
  default List<String> fields() {
    return List.of();
  }

  Found find(VariantRecord record, int alternate);

  /** A file's annotations: VEP's, SnpEff's or bcftools', then ANNOVAR's; or else bare genes. */
  static List<Annotation> allIn(VariantFile file, boolean needsConsequences) {
    List<Annotation> found = new ArrayList<>(EntryAnnotation.allIn(file));
    found.addAll(AnnovarAnnotation.allIn(file, needsConsequences));
    return found.isEmpty() && !needsConsequences
        ? GeneAnnotation.in(file).stream().toList()
        : found;
  }

  /** The first of those. */
  static Annotation of(VariantFile file, boolean needsConsequences, List<Warning> warnings) {
    List<Annotation> found = allIn(file, needsConsequences);
    if (found.size() > 1) {
      warnings.add(
          new Warning(
              "annotation-chosen",
              "The pilot is annotated under "
                  + Words.list(found.stream().map(Annotation::key).toList())
                  + ", and the first of these was read. To use another, remove the rest with"
                  + " bcftools annotate -x."));
    }
    return found.stream()
        .findFirst()
        .orElseThrow(
            () ->
                BadInputException.at(
                    file.path(),
                    "its header declares no annotation to take "
                        + (needsConsequences ? "consequences" : "genes")
                        + " from; annotate it with VEP, SnpEff, bcftools csq or ANNOVAR first, or"
                        + " give a group file and choose its categories with --mask (mask in a"
                        + " study)"));
  }
}
