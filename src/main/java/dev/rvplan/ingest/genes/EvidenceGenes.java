package dev.rvplan.ingest.genes;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.GeneIndex;
import dev.rvplan.common.Words;
import dev.rvplan.model.Wave;
import dev.rvplan.pilot.GeneReference;
import dev.rvplan.regions.Contigs;
import dev.rvplan.regions.Gene;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The genes and frequencies of a study that has nothing but earlier results. */
final class EvidenceGenes {
  private final int masks;
  private final List<GeneReference.Entry> genes = new ArrayList<>();
  private final GeneIndex<GeneReference.Entry> index = new GeneIndex<>();
  private boolean located;

  private EvidenceGenes(int masks) {
    this.masks = masks;
  }

  /** Empty if all waves are of trios, which show no frequencies. */
  static Optional<GeneReference> of(Evidence evidence, ReferenceFile study) {
    List<EvidenceTable> tables =
        evidence.read().stream().filter(table -> table.wave().kind() != Wave.Kind.DE_NOVO).toList();
    EvidenceGenes all = new EvidenceGenes(evidence.masks().size());
    tables.forEach(all::add);
    return tables.stream()
        .findFirst()
        .map(
            first ->
                new GeneReference(
                    first.wave().file(),
                    0,
                    study.listsGenes(),
                    all.located,
                    evidence.masks().stream().map(mask -> Words.key(mask.name())).toList(),
                    all.genes,
                    "",
                    study.withX(),
                    List.of()));
  }

  private void add(EvidenceTable table) {
    if (!genes.isEmpty()
        && table.byMask().values().stream()
            .flatMap(List::stream)
            .allMatch(result -> find(result.gene()) == null)) {
      throw BadInputException.at(
          table.wave().file(),
          "none of its genes is in the waves before it; give reference.genes to match symbols with"
              + " Ensembl ids, or list the parts of one wave under evidence.file");
    }
    table
        .byMask()
        .forEach(
            (mask, results) ->
                results.stream()
                    .filter(result -> !Double.isNaN(result.first()))
                    .forEach(
                        result -> {
                          List<GeneReference.Figures> figures = entry(result).figures();
                          if (!figures.get(mask).given()) {
                            figures.set(
                                mask,
                                GeneReference.Figures.ofFrequency(frequency(result, table.wave())));
                          }
                        }));
  }

  /** Genes of one symbol are one, unless their ids differ. */
  private GeneReference.@Nullable Entry find(Gene gene) {
    GeneReference.Entry known = index.find(gene.name(), gene.id());
    return known == null
            || gene.id().isEmpty()
            || known.id().isEmpty()
            || known.id().equals(gene.id())
        ? known
        : null;
  }

  private GeneReference.Entry entry(EvidenceTable.Result result) {
    GeneReference.Entry gene = find(result.gene());
    if (gene == null) {
      located |= !result.contig().isEmpty();
      gene =
          new GeneReference.Entry(
              result.gene().name(),
              result.gene().id(),
              ReferenceReader.chromosome(
                  Contigs.canonical(result.contig()), result.gene().name(), true),
              new ArrayList<>(Collections.nCopies(masks, GeneReference.Figures.NONE)),
              Map.of());
      genes.add(gene);
      index.add(gene.name(), gene.id(), gene);
    }
    return gene;
  }

  private static double frequency(EvidenceTable.Result result, Wave wave) {
    double own =
        wave.kind() == Wave.Kind.CARRIERS
            ? (result.second() + 0.5) / (2.0 * wave.controls())
            : result.frequency() >= 0
                ? result.frequency()
                : 1 / (2.0 * wave.people() * result.second() * result.second());
    return Math.min(0.5, own / wave.called());
  }
}
