package dev.rvplan.formats;

import dev.rvplan.common.BadInputException;

/** Damage below the level of records. The reader that meets it adds which record it had reached. */
final class DamagedData extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String path;

  DamagedData(String path, String problem) {
    super(problem);
    this.path = path;
  }

  BadInputException at(String place) {
    return BadInputException.at(
        path + place,
        getMessage() + "; if the file is still being copied, wait, and otherwise fetch it again");
  }
}
