package dev.rvplan.design.question;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Warning;

/**
 * Settings that do not go together. A study file is refused for any. Java programs are refused only
 * for those that would give a wrong number, and are warned of the rest, which they were always free
 * to ask for.
 *
 * @param key the study key to point at
 * @param harmless whether an answer can be given all the same
 */
public record Conflict(String key, String message, boolean harmless) {
  /** This conflict as a warning, or an error if it is not harmless. */
  Warning toWarning() {
    if (!harmless) {
      throw new BadInputException(message);
    }
    return new Warning("settings-conflict", message + ".");
  }
}
