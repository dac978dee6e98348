package dev.rvplan.ingest.genes;

import dev.rvplan.common.GeneIndex;
import dev.rvplan.common.Words;
import dev.rvplan.model.Wave;
import dev.rvplan.pilot.GeneReference;
import dev.rvplan.regions.Contigs;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The genes and frequencies of a study that has nothing but earlier results. */
final class EvidenceGenes {
  private EvidenceGenes() {}

  /** Empty if all waves are of trios, which show no frequencies. */
  static Optional<GeneReference> of(Evidence evidence, ReferenceFile study) {
    List<EvidenceTable> tables =
        evidence.read().stream().filter(table -> table.wave().kind() != Wave.Kind.DE_NOVO).toList();
    List<GeneReference.Entry> genes = new ArrayList<>();
    GeneIndex<GeneReference.Entry> index = new GeneIndex<>();
    boolean located = false;
    for (EvidenceTable table : tables) {
      for (Map.Entry<Integer, List<EvidenceTable.Result>> mask : table.byMask().entrySet()) {
        for (EvidenceTable.Result result : mask.getValue()) {
          GeneReference.Entry gene =
              index.find(
                  result.gene().id().isEmpty() ? result.gene().name() : "", result.gene().id());
          if (gene == null && !Double.isNaN(result.first())) {
            // regenie gives X the number 23.
            String contig = result.contig().equals("23") ? "X" : result.contig();
            located |= !contig.isEmpty();
            gene =
                new GeneReference.Entry(
                    result.gene().name(),
                    result.gene().id(),
                    ReferenceReader.chromosome(Contigs.canonical(contig), result.gene().name()),
                    new ArrayList<>(
                        Collections.nCopies(evidence.masks().size(), GeneReference.Figures.NONE)),
                    Map.of());
            genes.add(gene);
            index.add(gene.name(), gene.id(), gene);
          }
          if (gene != null
              && !gene.figures().get(mask.getKey()).given()
              && !Double.isNaN(result.first())) {
            gene.figures()
                .set(
                    mask.getKey(),
                    GeneReference.Figures.ofFrequency(frequency(result, table.wave())));
          }
        }
      }
    }
    return tables.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new GeneReference(
                tables.get(0).wave().file(),
                0,
                study.listsGenes(),
                located,
                evidence.masks().stream().map(mask -> Words.key(mask.name())).toList(),
                genes,
                "",
                study.withX()));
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
