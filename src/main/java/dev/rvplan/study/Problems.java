package dev.rvplan.study;

import dev.rvplan.common.BadInputException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** Gathers what is wrong with a study, so that one check can list it all. */
public final class Problems {
  private static final int MOST = 100;

  private final Set<String> messages = new LinkedHashSet<>();

  void add(BadInputException problem) {
    messages.add(String.valueOf(problem.getMessage()));
    if (messages.size() > MOST) {
      throwFirst();
    }
  }

  /** The step's result, or nothing if it found a problem. */
  public <T> Optional<T> attempt(Supplier<T> step) {
    try {
      return Optional.of(step.get());
    } catch (BadInputException e) {
      add(e);
      return Optional.empty();
    }
  }

  public List<String> messages() {
    return List.copyOf(messages);
  }

  /** Throws the first problem, if there is any. */
  public void throwFirst() {
    if (!messages.isEmpty()) {
      throw new BadInputException(
          messages.iterator().next()
              + (messages.size() == 1
                  ? ""
                  : " (rvplan check lists " + (messages.size() - 1) + " more)"));
    }
  }
}
