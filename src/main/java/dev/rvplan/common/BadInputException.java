package dev.rvplan.common;

import java.util.Optional;

/**
 * A file, key or argument that the user has to put right. The message is one line that names the
 * place, the cause and the remedy.
 */
@Api
public final class BadInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  @Internal
  public BadInputException(String message) {
    super(Words.printable(message));
  }

  /** An error at a place such as {@code samples.tsv, line 4}. */
  @Internal
  public static BadInputException at(String place, String problem) {
    return new BadInputException(place + ": " + problem);
  }

  /**
   * The message of the bad input behind a failed pipeline, if that is why it failed. Flink hands
   * back a worker's exception as text under a class of its own, so the name is looked for as well.
   */
  public static Optional<String> findIn(Throwable failure) {
    String marker = BadInputException.class.getName() + ": ";
    Optional<String> found = Optional.empty();
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      String message = String.valueOf(cause.getMessage());
      if (cause instanceof BadInputException) {
        return Optional.of(message);
      }
      int start = message.indexOf(marker);
      if (start >= 0) {
        found = message.substring(start + marker.length()).lines().findFirst();
      }
    }
    return found;
  }
}
