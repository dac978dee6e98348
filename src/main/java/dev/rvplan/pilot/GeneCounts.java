package dev.rvplan.pilot;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a study knows of its genes before any fit.
 *
 * @param masks empty in a study without masks, or without a pilot
 * @param notAutosomal the genes that the pilot has on X, Y or MT, if there is a reference to tell
 */
public record GeneCounts(
    List<RegionCount> regions,
    List<MaskCount> masks,
    @Nullable GeneReference reference,
    List<String> notAutosomal)
    implements Serializable {
  public static final GeneCounts NONE = new GeneCounts(List.of(), List.of(), null, List.of());
}
