package dev.rvplan.fit.arms;

import dev.rvplan.model.Drift;
import java.io.Serializable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The a and b of a cohort that the user gave. Those that are null get fitted or pinned. */
public record FixedDrift(@Nullable Double a, @Nullable Double b) implements Serializable {
  public static final FixedDrift NONE = new FixedDrift(null, null);

  public Optional<Drift> whole() {
    return a == null || b == null ? Optional.empty() : Optional.of(new Drift(a, b));
  }
}
