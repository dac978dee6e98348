package dev.rvplan.ingest.scan;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.formats.VariantRecord;
import dev.rvplan.ingest.PilotFiles;
import dev.rvplan.io.Storage;
import dev.rvplan.regions.Alleles;
import dev.rvplan.regions.Regions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A pilot's region file: it finds each variant's regions, tallies which ones the pilot reaches, and
 * judges from that whether the two files are of one genome.
 *
 * @param number tells the counters of a pilot's two region files apart
 */
public record RegionScreen(Regions regions, int number) {
  /** How many more of the regions must be empty than their sizes would explain. */
  private static final double EXCESS_EMPTY = 0.3;

  private static final int LOW_BITS = 16;

  List<String> find(VariantRecord record, String contig, Alleles alleles, Tally tally) {
    List<String> found = regions.at(contig, alleles, record::ids);
    for (String region : found) {
      tally.counts.add(key(region), 1);
    }
    if (found.isEmpty() && alleles.isSnv() && !regions.swapped(contig, alleles).isEmpty()) {
      tally.note(Note.SWAPPED_ALLELES, record.contig() + ":" + record.position());
    }
    if (!found.isEmpty() && regions.needsIds() && !regions.listing(record.ids()).isEmpty()) {
      tally.note(Note.RULE_MET, regions.origin().path());
    }
    return found;
  }

  private long key(String region) {
    int index = regions.numberOf(region);
    return Measure.REGION_ALLELES.key(number, index >> LOW_BITS, index & (1 << LOW_BITS) - 1);
  }

  /** The contigs on which the pilot has records: all that the regions have, and some more. */
  public static Set<String> reached(PilotFiles pilot, Tally tally) {
    Set<String> contigs = new TreeSet<>(tally.noted(Note.CONTIG));
    contigs.addAll(tally.noted(Note.REGION_CONTIG));
    contigs.addAll(pilot.indexedContigs());
    return contigs;
  }

  /** Refuses regions that cannot be meant for this pilot. */
  public void check(PilotFiles pilot, Tally tally) {
    if (tally.get(FilterOutcome.VARIANTS_COUNTED) + tally.get(FilterOutcome.NO_COPIES) > 0
        || regions.extents().keySet().stream().anyMatch(name -> tally.counts.get(key(name)) > 0)) {
      return;
    }
    if (regions.contigs().isEmpty()) {
      throw BadInputException.at(regions.origin().path(), unknownIds());
    }
    Set<String> contigs = reached(pilot, tally);
    if (Collections.disjoint(contigs, regions.contigs())) {
      throw BadInputException.at(
          regions.origin().path(),
          "its contigs, "
              + Words.list(regions.contigs())
              + ", match none of the pilot's, "
              + Words.list(contigs)
              + "; use regions of the same genome, or rename the contigs");
    }
  }

  private String unknownIds() {
    return "the pilot has none of the variants that it names by ID, "
        + Words.list(regions.variantIds())
        + "; give the pilot's records those IDs, or write variants as contig:position:ref:alt";
  }

  public List<Warning> warnings(PilotFiles pilot, Tally tally) {
    Regions.Origin origin = regions.origin();
    String file = Storage.nameOf(origin.path());
    List<Warning> warnings = new ArrayList<>();
    Set<String> reached = reached(pilot, tally);
    List<String> absent =
        origin.firstLines().keySet().stream().filter(name -> !reached.contains(name)).toList();
    if (!absent.isEmpty()) {
      warnings.add(
          new Warning(
              "regions-unmatched",
              file
                  + ", from line "
                  + origin.firstLines().get(absent.get(0))
                  + ": the pilot has no record on the contigs "
                  + Words.list(absent)
                  + ". Correct those names, or remove the rows."));
    }
    if (regions.needsIds() && !tally.noted(Note.RULE_MET).contains(origin.path())) {
      warnings.add(new Warning("regions-unmatched", file + ": " + unknownIds() + "."));
    }
    if (number == 0 && !tally.noted(Note.SWAPPED_ALLELES).isEmpty()) {
      warnings.add(
          new Warning(
              "regions-unmatched",
              "Some listed variants have REF and ALT the other way round than the pilot, and were"
                  + " left out, such as at "
                  + Words.list(tally.noted(Note.SWAPPED_ALLELES))
                  + ". Write them as the pilot does."));
    }
    Optional<String> empty = tooManyEmpty(reached, tally);
    Optional<String> builds =
        origin
            .build()
            .flatMap(
                own ->
                    pilot
                        .build()
                        .filter(other -> other != own)
                        .map(
                            other ->
                                "it names " + own.label() + " and the pilot " + other.label()));
    if (empty.isPresent() || builds.isPresent()) {
      warnings.add(
          new Warning(
              "genome-build",
              file
                  + ": "
                  + Stream.concat(empty.stream(), builds.stream())
                      .collect(Collectors.joining(", and "))
                  + ". The genome builds may differ; lift the regions over, or keep only those that"
                  + " the pilot covers."));
    }
    return warnings;
  }

  /** Compares the empty regions with what variants strewn evenly over their bases would leave. */
  private Optional<String> tooManyEmpty(Set<String> reached, Tally tally) {
    Set<String> names = new LinkedHashSet<>();
    reached.forEach(contig -> regions.on(contig).forEach(stretch -> names.add(stretch.region())));
    double alleles = 0;
    double bases = 0;
    double basesWithAlleles = 0;
    int empty = 0;
    for (String name : names) {
      long found = tally.counts.get(key(name));
      long extent = regions.extents().getOrDefault(name, 0L);
      alleles += found;
      bases += extent;
      basesWithAlleles += found > 0 ? extent : 0;
      empty += found > 0 ? 0 : 1;
    }
    // A region's first allele is what made it not empty, so only the others tell the rate there.
    double rate =
        alleles == 0
            ? Double.POSITIVE_INFINITY
            : Math.max(alleles / bases, (alleles - (names.size() - empty)) / basesWithAlleles);
    double expected =
        names.stream()
            .mapToDouble(name -> Math.exp(-rate * regions.extents().getOrDefault(name, 0L)))
            .sum();
    return 2 * empty > names.size() && empty - expected > EXCESS_EMPTY * names.size()
        ? Optional.of(
            Words.count(empty) + " of " + Words.count(names.size()) + " regions hold no variant")
        : Optional.empty();
  }
}
