package dev.rvplan.ingest.annotation;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.formats.VariantFile;
import dev.rvplan.formats.VariantRecord;
import dev.rvplan.regions.Gene;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** What an annotator wrote into INFO about each ALT allele. Threads may share one. */
public interface Annotation {
  /** What an allele does to one gene, in the spelling of {@link Consequences#term}. */
  record Impact(Gene gene, Set<String> terms) {}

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
