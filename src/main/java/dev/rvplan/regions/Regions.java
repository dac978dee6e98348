package dev.rvplan.regions;

import static java.util.Objects.requireNonNull;

import dev.rvplan.common.Warning;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Named regions, which may overlap, indexed by position and by the IDs of their variants. */
public final class Regions {
  /**
   * An Ensembl id, alone or as in UK Biobank's {@code PCSK9(ENSG00000169174)}, less its version.
   */
  private static final Pattern ENSEMBL_ID = Pattern.compile("ENS[A-Z]*G\\d+");

  /**
   * What else is known of the file.
   *
   * @param build the one that its comments name
   * @param firstLines where each contig first appears
   * @param categorised whether it gives its variants categories, for a mask to choose by
   * @param masked the regions to which a mask was applied, also those in which it left nothing
   */
  public record Origin(
      String path,
      Optional<GenomeBuild> build,
      Map<String, Integer> firstLines,
      boolean categorised,
      Set<String> masked,
      List<Warning> warnings) {}

  private final Map<String, Track> tracks = new TreeMap<>();
  private final Map<String, Long> extents = new LinkedHashMap<>();
  private final Map<String, Integer> numbers = new HashMap<>();
  private final Map<String, List<String>> byVariantId = new LinkedHashMap<>();
  private final Map<String, String> byGeneId = new HashMap<>();
  private final Origin origin;
  private final boolean listsAlleles;

  /**
   * Stretches of one region that overlap, such as the exons of two transcripts, count once.
   *
   * @param labels the region that each {@link Gene#key} stands for
   */
  Regions(
      List<Stretch> stretches,
      List<Listing.Named> named,
      Map<String, String> labels,
      Origin origin) {
    this.origin = origin;
    listsAlleles = stretches.stream().anyMatch(stretch -> !stretch.alleles().isEmpty());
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
    for (Listing.Named variant : new LinkedHashSet<>(named)) {
      byVariantId.computeIfAbsent(variant.id(), id -> new ArrayList<>(1)).add(variant.region());
      extents.merge(variant.region(), 1L, Long::sum);
    }
    extents.keySet().forEach(region -> numbers.put(region, numbers.size()));
    labels.forEach((key, region) -> byGeneId.put(plainId(Gene.ofKey(key)), region));
    byGeneId.remove("");
  }

  private static String plainId(Gene gene) {
    Matcher ensembl = ENSEMBL_ID.matcher(gene.key());
    return ensembl.find() ? ensembl.group() : gene.id();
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

  public Origin origin() {
    return origin;
  }

  /** A region's place in {@link #extents}. */
  public int numberOf(String region) {
    return requireNonNull(numbers.get(region));
  }

  /** Whether some variants are named by ID alone, so that no index can find them. */
  public boolean needsIds() {
    return !byVariantId.isEmpty();
  }

  public Set<String> variantIds() {
    return Collections.unmodifiableSet(byVariantId.keySet());
  }

  /** The regions that name any of a record's IDs, which are joined by semicolons. */
  public List<String> listing(String ids) {
    List<String> found = new ArrayList<>(0);
    for (String id : ids.split(";", -1)) {
      found.addAll(byVariantId.getOrDefault(id, List.of()));
    }
    return found;
  }

  /** The region that an annotation's gene is, by its id or else by its name. */
  public Optional<String> regionOf(Gene gene) {
    return Optional.ofNullable(byGeneId.get(plainId(gene)))
        .or(() -> Stream.of(gene.name(), gene.id()).filter(extents::containsKey).findFirst());
  }

  /**
   * The regions that hold a variant's first base, or list it.
   *
   * @param ids its record's IDs, joined by semicolons; asked for only if they matter
   */
  public List<String> at(String contig, Alleles variant, Supplier<String> ids) {
    List<String> found = new ArrayList<>(2);
    Track track = tracks.get(contig);
    if (track != null) {
      track.collect(0, track.stretches.size(), variant, found);
    }
    if (track != null && listsAlleles && found.isEmpty()) {
      // PLINK 1 may swap the alleles, and leave the ID by which the group file knows them.
      Alleles swapped = variant.swapped();
      List<String> listed = new ArrayList<>(0);
      track.collect(0, track.stretches.size(), swapped, listed);
      if (!listed.isEmpty() && VariantName.spells(ids.get(), swapped)) {
        found.addAll(listed);
      }
    }
    if (needsIds()) {
      found.addAll(listing(ids.get()));
    }
    return found.size() > 1 ? found.stream().distinct().toList() : found;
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
            && VariantName.admits(stretch.alleles(), variant)) {
          found.add(stretch.region());
        }
        collect(middle + 1, to, variant, found);
      }
    }
  }
}
