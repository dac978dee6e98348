package dev.rvplan.study;

import java.io.Serializable;
import java.util.List;

/** What a study's pipeline found, for each point of its sweep in order. */
public record StudyResult(List<Finding> findings) implements Serializable {
  /** The finding that the summary is about: the only one, or the sweep's first. */
  public Finding first() {
    return findings.get(0);
  }
}
