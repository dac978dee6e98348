package dev.rvplan.common;

import java.io.Serializable;

/**
 * Something that the reader of a result should know before relying on it.
 *
 * @param code a lasting name for scripts, such as {@code no-excess}
 * @param message what happened and what to do, in plain words
 */
@Api
public record Warning(String code, String message) implements Serializable {
  public Warning {
    message = Words.printable(message);
  }
}
