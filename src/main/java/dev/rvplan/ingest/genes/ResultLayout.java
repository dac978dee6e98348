package dev.rvplan.ingest.genes;

import dev.rvplan.io.Row;
import java.util.function.BiConsumer;

/** How one kind of file holds its results. */
interface ResultLayout {
  /** What the two numbers of a row are. */
  enum Numbers {
    MUTATIONS,
    /** Each row is one mutation, so a gene's rows add up. */
    ONE_MUTATION,
    CARRIERS,
    /** β, or a log odds ratio, and its standard error. */
    ESTIMATE
  }

  /**
   * A mask as a file names it.
   *
   * @param limit its limit on MAF, if the file has several; else NaN
   */
  record Label(String name, double limit) {
    /** Stands for the limit of a mask of singletons. */
    static final double SINGLETONS = 1e-6;

    static Label of(String name) {
      return new Label(name, Double.NaN);
    }
  }

  Numbers numbers();

  /** Hands over a row's results: none, one, or one for each mask of a wide table. */
  void read(Row row, BiConsumer<Label, EvidenceTable.Result> out);

  /** The people, cases and controls that the rows so far have stated; 0 where they have not. */
  default int[] sizes() {
    return new int[3];
  }

  /** Whether its estimates are in standard deviations whatever the trait's units. */
  default boolean isStandardised() {
    return false;
  }
}
