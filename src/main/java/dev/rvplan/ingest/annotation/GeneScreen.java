package dev.rvplan.ingest.annotation;

import dev.rvplan.ingest.PilotFiles;
import dev.rvplan.ingest.scan.Note;
import dev.rvplan.ingest.scan.Tally;
import dev.rvplan.model.VariantClass;
import dev.rvplan.regions.Gene;
import dev.rvplan.regions.Regions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Applies wanted consequences to each allele, gene by gene. It is for one scan. */
public final class GeneScreen {
  private static final int MOST_REMEMBERED = 1000;

  private final Set<String> wanted;
  private final Set<String> graver;
  private final boolean ofClass;
  private final @Nullable Regions genes;
  private final Tally tally;

  /** An annotation hands out the same few sets of terms again and again. */
  private final IdentityHashMap<Set<String>, Boolean> judged = new IdentityHashMap<>();

  /**
   * Sets up the screen.
   *
   * @param wanted empty for any consequence
   * @param kind if not null, the class that takes their place. A graver class in any entry that
   *     counts keeps an allele out of a gene
   */
  public GeneScreen(
      PilotFiles pilot, List<String> wanted, @Nullable VariantClass kind, Tally tally) {
    this.tally = tally;
    this.wanted =
        (kind == null ? wanted : Consequences.of(kind))
            .stream().map(Consequences::term).collect(Collectors.toSet());
    graver = Set.copyOf(kind == null ? List.of() : Consequences.graver(kind));
    ofClass = kind != null;
    genes = pilot.genes();
  }

  /** Whether another reading of the record would put the allele in other genes. */
  public boolean isInDoubt(Annotation.Found found) {
    boolean inDoubt = found.lost();
    for (List<Annotation.Impact> rival : found.rivals()) {
      inDoubt |= !Set.copyOf(affected(rival)).equals(Set.copyOf(affected(found.impacts())));
    }
    return inDoubt;
  }

  public boolean rejects(Annotation.Found found) {
    return !wanted.isEmpty() && affected(found.impacts()).isEmpty();
  }

  /** The annotated genes in which an allele has a wanted consequence. */
  public List<String> annotated(Annotation.Found found) {
    List<Gene> affected = affected(found.impacts());
    List<String> keys = new ArrayList<>(affected.size());
    for (Gene gene : affected) {
      if (!gene.equals(Gene.NONE) && !hasFullerName(gene, affected)) {
        keys.add(gene.key());
      }
    }
    return keys;
  }

  /**
   * Those of an allele's regions in which it has a wanted consequence. One in a gene that is a
   * region counts there alone. One in any other gene counts in the regions of which the annotation
   * says nothing, such as windows or pathways.
   */
  public List<String> affected(Annotation.Found found, List<String> regions) {
    if (genes == null) {
      List<String> keys = annotated(found);
      keys.retainAll(regions);
      return keys;
    }
    return affected(found, regions, genes);
  }

  /** The same among the regions of any file. */
  public List<String> affected(Annotation.Found found, List<String> regions, Regions file) {
    Set<String> named = new HashSet<>();
    for (Annotation.Impact impact : found.impacts()) {
      file.regionOf(impact.gene()).ifPresent(named::add);
    }
    List<Optional<String>> hit = affected(found.impacts()).stream().map(file::regionOf).toList();
    return regions.stream()
        .filter(
            region -> hit.contains(named.contains(region) ? Optional.of(region) : Optional.empty()))
        .toList();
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

  private List<Gene> affected(List<Annotation.Impact> impacts) {
    List<Gene> affected = new ArrayList<>(1);
    for (Annotation.Impact impact : impacts) {
      if ((wanted.isEmpty() || isWanted(impact.terms()))
          && impact.passes()
          && (!ofClass || impact.standing() == Annotation.Standing.SOUND)
          && !affected.contains(impact.gene())) {
        affected.add(impact.gene());
      }
    }
    for (int i = 0; !graver.isEmpty() && !affected.isEmpty() && i < impacts.size(); i++) {
      if (impacts.get(i).passes()
          && impacts.get(i).standing() == Annotation.Standing.SOUND
          && !Collections.disjoint(graver, impacts.get(i).terms())) {
        affected.remove(impacts.get(i).gene());
      }
    }
    return affected;
  }

  private static boolean hasFullerName(Gene gene, List<Gene> others) {
    return gene.id().isEmpty()
        && others.size() > 1
        && others.stream()
            .anyMatch(other -> other.name().equals(gene.name()) && !other.id().isEmpty());
  }
}
