package dev.rvplan.ingest.genes;

import dev.rvplan.model.EffectScale;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a study wants of its tables of genes, beside frequencies.
 *
 * @param tables further ones, whose values take the place of the reference's
 * @param rates the one of them that was given for its mutation rates, or empty
 * @param scales those that the study can take a gene's own effect on
 * @param scores the keys of the columns that the study names
 * @param instead where the genes come from if there is no reference; null if a pilot has them
 */
public record ReferenceExtras(
    List<String> tables,
    String rates,
    boolean mutationRates,
    List<EffectScale> scales,
    List<String> scores,
    @Nullable Evidence instead)
    implements Serializable {
  static final ReferenceExtras NONE =
      new ReferenceExtras(List.of(), "", false, List.of(), List.of(), null);
}
