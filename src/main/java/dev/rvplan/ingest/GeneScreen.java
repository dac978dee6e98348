package dev.rvplan.ingest;

import dev.rvplan.formats.VariantRecord;
import dev.rvplan.regions.Gene;
import dev.rvplan.regions.Regions;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Applies the wanted consequences to each allele, gene by gene. One scan has one of these. */
final class GeneScreen {
  private static final int MOST_REMEMBERED = 1000;

  private final Annotation annotation;
  private final Set<String> wanted;
  private final boolean annotatedGenes;
  private final @Nullable Regions genes;
  private final Tally tally;

  /** An annotation hands out the same few sets of terms again and again. */
  private final IdentityHashMap<Set<String>, Boolean> judged = new IdentityHashMap<>();

  GeneScreen(PilotFiles pilot, Annotation annotation, Tally tally) {
    this.annotation = annotation;
    this.tally = tally;
    wanted =
        pilot.source().rules().consequences().stream()
            .map(Consequences::term)
            .collect(Collectors.toSet());
    annotatedGenes = pilot.source().regions().equals(PilotSource.ANNOTATED);
    genes = pilot.genes();
  }

  /**
   * Why the allele is skipped, or null.
   *
   * @param regions those that hold it, which this cuts down or fills in
   * @param carried whether anyone has the allele; the annotation of others does not matter
   */
  @Nullable FilterOutcome apply(
      VariantRecord record, int alternate, List<String> regions, boolean carried) {
    Annotation.Found found = annotation.find(record, alternate);
    Set<Gene> affected = affected(found.impacts());
    boolean inDoubt = found.lost();
    for (List<Annotation.Impact> rival : found.rivals()) {
      inDoubt |= !affected(rival).equals(affected);
    }
    if (carried && inDoubt) {
      tally.count(FilterOutcome.ANNOTATION_IN_DOUBT, 1);
      tally.note(Note.ANNOTATION_IN_DOUBT, record.contig() + ":" + record.position());
    }
    if (affected.isEmpty() && !wanted.isEmpty()) {
      return FilterOutcome.OTHER_CONSEQUENCE;
    }
    if (annotatedGenes) {
      affected.stream()
          .filter(gene -> !gene.equals(Gene.NONE) && !hasFullerName(gene, affected))
          .forEach(gene -> regions.add(gene.key()));
      // A gene is listed even if nobody in the cohorts carries its variants.
      regions.forEach(tally::region);
      return regions.isEmpty() ? FilterOutcome.OUTSIDE_REGIONS : null;
    }
    if (genes != null) {
      keepAffected(genes, found.impacts(), affected, regions);
    }
    return genes != null && regions.isEmpty() ? FilterOutcome.OTHER_CONSEQUENCE : null;
  }

  /** Whether any of the terms is wanted. New ones are noted, to show up a misspelt wish. */
  private boolean isWanted(Set<String> terms) {
    Boolean known = judged.get(terms);
    if (known == null) {
      terms.forEach(
          term -> tally.note(wanted.contains(term) ? Note.RULE_MET : Note.CONSEQUENCE, term));
      known = !Collections.disjoint(terms, wanted);
      if (judged.size() == MOST_REMEMBERED) {
        judged.clear();
      }
      judged.put(terms, known);
    }
    return known;
  }

  private Set<Gene> affected(List<Annotation.Impact> impacts) {
    Set<Gene> affected = new LinkedHashSet<>();
    for (Annotation.Impact impact : impacts) {
      if (wanted.isEmpty() || isWanted(impact.terms())) {
        affected.add(impact.gene());
      }
    }
    return affected;
  }

  private static boolean hasFullerName(Gene gene, Set<Gene> others) {
    return gene.id().isEmpty()
        && others.stream()
            .anyMatch(other -> other.name().equals(gene.name()) && !other.id().isEmpty());
  }

  /**
   * A consequence in a gene that is one of the regions counts there alone. One in any other gene
   * counts in the regions of which the annotation says nothing, such as windows or pathways.
   */
  private static void keepAffected(
      Regions genes, List<Annotation.Impact> impacts, Set<Gene> affected, List<String> regions) {
    Set<String> named = new HashSet<>();
    impacts.forEach(impact -> genes.regionOf(impact.gene()).ifPresent(named::add));
    List<Optional<String>> hit = affected.stream().map(genes::regionOf).toList();
    regions.removeIf(
        region -> !hit.contains(named.contains(region) ? Optional.of(region) : Optional.empty()));
  }
}
