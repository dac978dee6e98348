package dev.rvplan.ingest.genes;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Warning;
import dev.rvplan.model.Wave;
import dev.rvplan.regions.Gene;
import java.util.List;
import java.util.Map;

/**
 * One wave's results, sorted into a study's masks.
 *
 * @param listed whether the file has a row for each mutation
 * @param byMask for each mask that the file has, by its place in the study
 * @param synonymous those of synonymous variants, for calibration; may be empty
 */
public record EvidenceTable(
    EvidenceFile file,
    Wave wave,
    boolean listed,
    Map<Integer, List<Result>> byMask,
    List<Result> synonymous,
    List<Warning> warnings) {
  /**
   * A gene's result.
   *
   * @param first as {@link Wave.Kind} has it; NaN if the gene was not analysed
   * @param second the same, but 0 for de novo mutations
   * @param frequency the cumulative frequency, or NaN
   * @param contig empty if the file gives none
   */
  public record Result(
      Gene gene,
      double first,
      double second,
      double frequency,
      String contig,
      String path,
      int line) {
    BadInputException error(String problem) {
      return BadInputException.at(path + ", line " + line, problem);
    }

    Result with(double otherFirst, double otherSecond) {
      return new Result(gene, otherFirst, otherSecond, frequency, contig, path, line);
    }
  }
}
