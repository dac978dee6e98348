package dev.rvplan.ingest.scan;

import dev.rvplan.ingest.PilotFiles;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Counts a variant once however often the files list it. Sorted files without repeats cost nothing:
 * only slices that overlap others or are out of order are read again, and their repeats taken back.
 */
public final class Repeats {
  private Repeats() {}

  /** The slices to read again, each with the spans in which a repeat could be. */
  public static List<ScanTask> toReread(Tally tally) {
    Map<String, List<Span>> covered = new HashMap<>();
    Map<String, List<Span>> suspects = new HashMap<>();
    for (ScannedRange range : tally.scanned) {
      range
          .spans()
          .forEach(
              span -> covered.computeIfAbsent(span.contig(), key -> new ArrayList<>()).add(span));
      range
          .task()
          .suspects()
          .forEach(
              span -> suspects.computeIfAbsent(span.contig(), key -> new ArrayList<>()).add(span));
    }
    covered.forEach(
        (contig, spans) -> {
          spans.sort(Comparator.comparingLong(Span::first));
          long reach = -1;
          for (Span span : spans) {
            if (span.first() <= reach) {
              suspects
                  .computeIfAbsent(contig, key -> new ArrayList<>())
                  .add(new Span(contig, span.first(), Math.min(reach, span.last())));
            }
            reach = Math.max(reach, span.last());
          }
        });
    List<ScanTask> tasks = new ArrayList<>();
    for (ScannedRange range : tally.scanned) {
      List<Span> met = new ArrayList<>();
      for (Span own : range.spans()) {
        suspects.getOrDefault(own.contig(), List.of()).stream()
            .filter(span -> span.first() <= own.last() && span.last() >= own.first())
            .reduce(Span::cover)
            .ifPresent(met::add);
      }
      if (!met.isEmpty()) {
        tasks.add(
            new ScanTask(range.task().file(), range.task().path(), range.task().slice(), met));
      }
    }
    return tasks;
  }

  /** The tally that takes back the repeats in one block's batches. */
  public static Tally correction(PilotFiles pilot, Iterable<byte[]> batches) {
    Tally tally = new Tally();
    SiteCounter counter = new SiteCounter(pilot.roster(), pilot.source());
    separate(
        batches,
        kept -> {},
        repeat -> {
          counter.add(repeat, -1, tally);
          tally.count(FilterOutcome.DUPLICATE, 1);
        });
    return tally;
  }

  /** Keeps the first listing of each variant that has copies, in the order of the files. */
  static void separate(Iterable<byte[]> batches, Consumer<Site> kept, Consumer<Site> repeats) {
    Set<Long> seen = new HashSet<>();
    Map<Long, Site> uncarried = new LinkedHashMap<>();
    Map<Long, Integer> listings = new HashMap<>();
    int file = -1;
    for (SiteBatches.Batch batch : SiteBatches.inOrder(batches)) {
      if (batch.file() != file) {
        file = batch.file();
        listings.clear();
      }
      while (batch.sites().hasMore()) {
        Site read = Site.readFrom(batch.sites());
        Site site =
            read.repeatable
                ? read.withKey(read.key + listings.merge(read.key, 1, Integer::sum))
                : read;
        if (site.totalCopies() == 0) {
          uncarried.putIfAbsent(site.key, site);
        } else {
          (seen.add(site.key) ? kept : repeats).accept(site);
        }
      }
    }
    uncarried.values().stream().filter(site -> !seen.contains(site.key)).forEach(kept);
  }
}
