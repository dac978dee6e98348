package dev.rvplan.fit;

import dev.rvplan.model.BetaProcess;
import java.io.Serializable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The parameters of a beta process that the user gave. Those that are null get fitted. */
public record FixedParameters(
    @Nullable Double mass, @Nullable Double concentration, @Nullable Double discount)
    implements Serializable {
  public static final FixedParameters NONE = new FixedParameters(null, null, null);

  /** The process, if nothing is left to fit. */
  public Optional<BetaProcess> whole() {
    return mass == null || concentration == null || discount == null
        ? Optional.empty()
        : Optional.of(new BetaProcess(mass, concentration, discount));
  }
}
