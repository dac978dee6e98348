package dev.rvplan.ingest.annotation;

import dev.rvplan.ingest.PilotSource;
import dev.rvplan.model.VariantClass;
import dev.rvplan.regions.Mask;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which variants belong to a mask. They must pass the pilot's own rules, and all of these.
 *
 * @param kind the class that they must be of, or null
 * @param consequences annotated consequences or impacts, of which one must be there
 * @param info conditions on INFO or on the annotation
 * @param within a file of regions or variants that must hold them, or empty
 * @param categories those to take from that file, or else from the study's regions file
 */
public record MaskRule(
    String name,
    @Nullable VariantClass kind,
    List<String> consequences,
    List<String> info,
    boolean snvsOnly,
    String within,
    Mask categories)
    implements Serializable {

  /** The most masks in one study. */
  public static final int MOST = 16;

  public MaskRule {
    info.forEach(Condition::parse);
  }

  public boolean needsConsequences() {
    return kind != null || !consequences.isEmpty();
  }

  /** The file that it selects by, or empty. */
  public String file(String regions) {
    return !within.isEmpty()
            || categories.equals(Mask.NONE)
            || regions.equals(PilotSource.ANNOTATED)
        ? within
        : regions;
  }
}
