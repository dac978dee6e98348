package dev.rvplan.study;

import java.io.Serializable;
import java.util.List;

/** What a study's pipeline found, for each point of its sweep and each assay in order. */
public record StudyResult(List<Finding> findings) implements Serializable {
  /** The first finding, whose pilot is that of all. */
  public Finding first() {
    return findings.get(0);
  }
}
