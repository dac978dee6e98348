package dev.rvplan.regions;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Named regions, which may overlap, indexed by position. */
public final class Regions {
  private final Map<String, Track> tracks = new TreeMap<>();
  private final Map<String, Long> extents = new LinkedHashMap<>();

  /** Stretches of one region that overlap, such as the exons of two transcripts, count once. */
  public Regions(List<Stretch> stretches) {
    Map<List<String>, List<Stretch>> parts = new LinkedHashMap<>();
    for (Stretch stretch : stretches) {
      parts
          .computeIfAbsent(
              List.of(stretch.region(), stretch.contig(), stretch.alleles()),
              key -> new ArrayList<>())
          .add(stretch);
    }
    Map<String, List<Stretch>> byContig = new HashMap<>();
    for (List<Stretch> part : parts.values()) {
      for (Stretch merged : merge(part)) {
        extents.merge(merged.region(), merged.length(), Long::sum);
        byContig.computeIfAbsent(merged.contig(), key -> new ArrayList<>()).add(merged);
      }
    }
    byContig.forEach((contig, onContig) -> tracks.put(contig, new Track(onContig)));
  }

  private static List<Stretch> merge(List<Stretch> stretches) {
    stretches.sort(Comparator.comparingLong(Stretch::first));
    List<Stretch> merged = new ArrayList<>();
    for (Stretch next : stretches) {
      int last = merged.size() - 1;
      if (last >= 0 && next.first() <= merged.get(last).last()) {
        Stretch open = merged.get(last);
        merged.set(
            last,
            new Stretch(
                open.region(),
                open.contig(),
                open.first(),
                Math.max(open.last(), next.last()),
                open.alleles()));
      } else {
        merged.add(next);
      }
    }
    return merged;
  }

  /** Each region's bases, or listed variants, in the order of the file. */
  public Map<String, Long> extents() {
    return Collections.unmodifiableMap(extents);
  }

  public Set<String> contigs() {
    return Collections.unmodifiableSet(tracks.keySet());
  }

  /** The stretches on a contig, by first base. */
  public List<Stretch> on(String contig) {
    Track track = tracks.get(contig);
    return track == null ? List.of() : track.stretches;
  }

  /** The regions that hold a variant's first base. */
  public List<String> at(String contig, Alleles variant) {
    Track track = tracks.get(contig);
    List<String> found = new ArrayList<>(2);
    if (track != null) {
      track.collect(0, track.stretches.size(), variant, found);
    }
    return found;
  }

  /**
   * An interval tree laid out in a sorted list: each range's middle knows the range's last base.
   */
  private static final class Track {
    private final List<Stretch> stretches;
    private final long[] reach;

    Track(List<Stretch> unsorted) {
      stretches = unsorted.stream().sorted(Comparator.comparingLong(Stretch::first)).toList();
      reach = new long[stretches.size()];
      index(0, reach.length);
    }

    private long index(int from, int to) {
      if (from >= to) {
        return -1;
      }
      int middle = (from + to) >>> 1;
      reach[middle] =
          Math.max(
              stretches.get(middle).last(), Math.max(index(from, middle), index(middle + 1, to)));
      return reach[middle];
    }

    private void collect(int from, int to, Alleles variant, List<String> found) {
      int middle = (from + to) >>> 1;
      if (from >= to || reach[middle] < variant.position()) {
        return;
      }
      collect(from, middle, variant, found);
      Stretch stretch = stretches.get(middle);
      if (stretch.first() <= variant.position()) {
        if (stretch.last() >= variant.position()
            && (stretch.alleles().isEmpty() || stretch.alleles().equals(variant.toString()))) {
          found.add(stretch.region());
        }
        collect(middle + 1, to, variant, found);
      }
    }
  }
}
