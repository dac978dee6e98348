package dev.rvplan.ingest.scan;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Names;
import dev.rvplan.common.Packed;
import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.formats.SpectrumFile;
import dev.rvplan.ingest.PilotFiles;
import dev.rvplan.ingest.PilotSource;
import dev.rvplan.ingest.assemble.PilotAssembly;
import dev.rvplan.ingest.assemble.ScanWarnings;
import dev.rvplan.ingest.samples.Roster;
import dev.rvplan.model.Arm;
import dev.rvplan.pilot.Cohort;
import dev.rvplan.pilot.Pilot;
import dev.rvplan.pilot.Spectrum;
import dev.rvplan.pilot.StageCount;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Joins stored stages by variant, in as many blocks as their size calls for. Where a stage does not
 * list a variant, its people are taken to have the reference allele.
 */
public final class StageJoin {
  private final List<Stage> stages;
  private final int ploidy;
  private final List<StageStore.Overview> overviews;
  private final Roster joined;

  /** For each stage, the joined cohort of each of its own. */
  private final List<int[]> cohortMaps = new ArrayList<>();

  /** The same for the places of counts by ancestry. */
  private final List<int[]> cellMaps = new ArrayList<>();

  private final List<int[]> sizes;
  private final int blocks;

  /**
   * Sets up a join whose blocks hold at most about so many stored bytes, of all stages together.
   */
  public StageJoin(List<Stage> stages, int ploidy, long blockBytes) {
    this.stages = stages;
    this.ploidy = ploidy;
    overviews = stages.stream().map(stage -> StageStore.readOverview(stage.folder())).toList();
    blocks =
        overviews.stream()
            .mapToInt(StageStore.Overview::parts)
            .reduce(
                StageStore.parts(
                    overviews.stream().mapToLong(StageStore.Overview::bytes).sum(), blockBytes),
                Math::max);
    List<Roster> rosters = overviews.stream().map(StageStore.Overview::roster).toList();
    joined = join(stages.stream().map(Stage::name).toList(), rosters);
    sizes = rosters.stream().map(Roster::sizes).toList();
    rosters.forEach(
        roster ->
            cohortMaps.add(
                roster.cohorts().stream()
                    .mapToInt(name -> joined.cohorts().indexOf(arm(name)))
                    .toArray()));
    int first = 0;
    for (Roster roster : rosters) {
      int[] cells = new int[2 * roster.ancestries().size()];
      for (int person = 0; person < roster.ancestryOf().size(); person++) {
        cells[roster.cellOf(person)] = joined.cellOf(first + person);
      }
      cellMaps.add(cells);
      first += roster.people().size();
    }
  }

  public int blocks() {
    return blocks;
  }

  /** Checks that stages with these people can be joined. */
  public static void check(List<String> names, List<Roster> rosters) {
    join(names, rosters);
  }

  private static String arm(String cohort) {
    return cohort.equals(SpectrumFile.ALL) ? Arm.CONTROLS.label() : cohort;
  }

  private static Roster join(List<String> names, List<Roster> rosters) {
    List<String> cohorts =
        rosters.stream()
            .flatMap(roster -> roster.cohorts().stream())
            .map(StageJoin::arm)
            .distinct()
            .sorted()
            .toList();
    if (!List.of(Arm.CASES.label(), Arm.CONTROLS.label()).containsAll(cohorts)) {
      throw new BadInputException(
          "the stages have the cohorts "
              + Words.list(cohorts)
              + "; say which are the arms with pilot.cases and pilot.controls");
    }
    List<String> unsorted =
        IntStream.range(0, names.size())
            .filter(i -> rosters.get(i).cohorts().contains(SpectrumFile.ALL))
            .mapToObj(names::get)
            .toList();
    if (!unsorted.isEmpty() && cohorts.contains(Arm.CASES.label())) {
      throw new BadInputException(
          "some stages have cases, but nothing says who is a case in "
              + Words.list(unsorted)
              + "; give every stage its samples");
    }
    Names everyone = new Names();
    IntArrayList cohortOf = new IntArrayList();
    for (int index = 0; index < names.size(); index++) {
      Roster roster = rosters.get(index);
      String name = names.get(index);
      List<String> again = roster.people().stream().filter(everyone::contains).toList();
      if (!again.isEmpty()) {
        int earlier =
            IntStream.range(0, index)
                .filter(stage -> rosters.get(stage).people().contains(again.get(0)))
                .findFirst()
                .orElseThrow();
        throw new BadInputException(
            "stage "
                + Words.quote(name)
                + " has people who are in stage "
                + Words.quote(names.get(earlier))
                + " or another earlier one too: "
                + Words.list(again)
                + "; keep each person in one stage");
      }
      everyone.addAll(roster.people());
      roster
          .cohortOf()
          .forEach(cohort -> cohortOf.add(cohorts.indexOf(arm(roster.cohorts().get(cohort)))));
    }
    // Sheets may spell one ancestry in different cases.
    TreeSet<String> ancestries = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    rosters.forEach(roster -> ancestries.addAll(roster.ancestries()));
    return new Roster(
        cohorts,
        cohorts,
        everyone,
        cohortOf,
        List.copyOf(ancestries),
        rosters.stream()
            .flatMap(roster -> roster.ancestryOf().stream().map(roster.ancestries()::get))
            .map(name -> ancestries.headSet(name).size())
            .toList());
  }

  /**
   * The joined tally of a block, and then each stage's own, packed.
   *
   * @param genes takes the joined variants of genes, by block, for {@link #link}
   */
  public byte[] joinBlock(int block, BiConsumer<Integer, byte[]> genes) {
    Tally tally = new Tally();
    List<Tally> own = new ArrayList<>();
    List<List<Site>> listed = new ArrayList<>();
    Map<Long, Site> variants = new HashMap<>();
    int[] everyone = Arrays.stream(joined.sizes()).map(size -> ploidy * size).toArray();
    int firstPerson = 0;
    for (int stage = 0; stage < stages.size(); stage++) {
      // A small stage has fewer parts than the join has blocks. The first block that reads one
      // takes its tally.
      int parts = overviews.get(stage).parts();
      StageStore.Block stored = StageStore.readBlock(stages.get(stage).folder(), block % parts);
      own.add(block < parts ? stored.tally() : new Tally());
      listed.add(new ArrayList<>());
      tally.count(FilterOutcome.DUPLICATE, own.get(stage).get(FilterOutcome.DUPLICATE));
      while (stored.sites().hasMore()) {
        Site site = Site.readFrom(stored.sites());
        if (site.part(blocks) != block) {
          continue;
        }
        listed.get(stage).add(site);
        Site before =
            variants.computeIfAbsent(
                site.key,
                key ->
                    new Site(
                        key,
                        site.block,
                        false,
                        new int[everyone.length],
                        everyone.clone(),
                        new int[2 * joined.ancestries().size()],
                        new int[0],
                        site.members,
                        new int[0]));
        variants.put(site.key, merge(before, site, stage, firstPerson));
      }
      firstPerson += overviews.get(stage).roster().people().size();
    }
    // Judged over all stages, since a variant that one stage alone dropped would read as reference
    // there.
    double leastCalls =
        (stages.get(0).source().rules().minCallRate() - 1e-12) * Arrays.stream(everyone).sum();
    int unfiltered = variants.size();
    variants.values().removeIf(site -> Arrays.stream(site.called).sum() < leastCalls);
    tally.count(FilterOutcome.LOW_CALL_RATE, unfiltered - variants.size());
    Map<Long, Integer> soFar = new HashMap<>();
    for (int stage = 0; stage < stages.size(); stage++) {
      SiteCounter ownCounter =
          new SiteCounter(overviews.get(stage).roster(), stages.get(stage).source());
      for (Site site : listed.get(stage)) {
        int added = site.totalCopies();
        if (variants.containsKey(site.key)) {
          noteGrowth(
              stage, soFar.merge(site.key, added, Integer::sum) - added, added, tally.counts);
        } else {
          ownCounter.add(site, -1, own.get(stage));
        }
      }
    }
    SiteCounter counter = new SiteCounter(joined, stages.get(0).source());
    SiteBatches batches = new SiteBatches(0, block, genes);
    for (Site site : variants.values()) {
      counter.add(site, 1, tally);
      Linkage.pack(site, batches);
    }
    batches.finish();
    Packed out = new Packed();
    out.put(tally.toBytes());
    own.forEach(each -> out.put(each.toBytes()));
    return out.toBytes();
  }

  /** The {@link Linkage} of one block of genes, packed as a joined block is. */
  public byte[] link(Iterable<byte[]> batches) {
    Packed out = new Packed();
    out.put(Linkage.correction(joined, batches).toBytes());
    stages.forEach(stage -> out.put(new Tally().toBytes()));
    return out.toBytes();
  }

  /** Records how this stage changes the pooled spectrum of the stages so far. */
  private static void noteGrowth(int stage, int earlier, int added, Counts counts) {
    if (added > 0) {
      counts.add(Measure.SO_FAR.key(0, earlier + added, stage), 1);
    }
    if (added > 0 && earlier > 0) {
      counts.add(Measure.SO_FAR.key(0, earlier, stage), -1);
      counts.add(Measure.SEEN_AGAIN.key(0, stage, 0), 1);
    }
  }

  private Site merge(Site into, Site site, int stage, int firstPerson) {
    int[] map = cohortMaps.get(stage);
    for (int cohort = 0; cohort < map.length; cohort++) {
      into.copies[map[cohort]] += site.copies[cohort];
      into.called[map[cohort]] += site.called[cohort] - ploidy * sizes.get(stage)[cohort];
    }
    for (int cell = 0; cell < site.byAncestry.length; cell++) {
      into.byAncestry[cellMaps.get(stage)[cell]] += site.byAncestry[cell];
    }
    if (site.carriers.length == 0 && site.sketch.length == 0) {
      return into;
    }
    int[] carriers = Arrays.copyOf(into.carriers, into.carriers.length + site.carriers.length);
    for (int i = 0; i < site.carriers.length; i++) {
      carriers[into.carriers.length + i] = firstPerson + site.carriers[i];
    }
    return new Site(
        into.key,
        into.block,
        false,
        into.copies,
        into.called,
        into.byAncestry,
        carriers,
        into.members,
        Linkage.union(into.sketch, site.sketch));
  }

  /** The pilot of all stages, given what {@link #joinBlock} returned for every block. */
  public Pilot assemble(Iterable<byte[]> blocks) {
    Tally tally = new Tally();
    List<Tally> own =
        overviews.stream().map(overview -> new Tally().addAll(overview.tally())).toList();
    own.forEach(tally::addAll);
    for (byte[] bytes : blocks) {
      Packed in = new Packed(bytes);
      tally.addAll(Tally.fromBytes(in.nextBytes()));
      own.forEach(each -> each.addAll(Tally.fromBytes(in.nextBytes())));
    }
    for (int cohort = 0; cohort < joined.cohorts().size(); cohort++) {
      tally.counts.add(Measure.CHROMOSOMES.key(cohort, ploidy * joined.sizes()[cohort], 0), 1);
    }
    PilotSource source = stages.get(0).source();
    List<StageCount> counts = new ArrayList<>();
    List<Warning> warnings = new ArrayList<>();
    for (int stage = 0; stage < stages.size(); stage++) {
      counts.add(
          stageCount(
              stage, own.get(stage), tally, stage == 0 ? null : counts.get(stage - 1).soFar()));
      warnings.addAll(counts.get(stage).own().warnings());
    }
    // The stages share their rules and regions, so the first one's serve for all.
    PilotFiles first = new PilotFiles(source);
    first.warnings().stream()
        .filter(each -> !each.code().startsWith("samples-"))
        .forEach(warnings::add);
    warnings.addAll(ScanWarnings.of(first, tally));
    return new PilotAssembly(joined, source, withoutStageSizes(tally))
        .build(first, warnings)
        .withStages(counts);
  }

  /** Drops the counters that are indexed by a stage's own cohorts, and enters the joined ones. */
  private Tally withoutStageSizes(Tally tally) {
    for (int stage = 0; stage < stages.size(); stage++) {
      Counts own = overviews.get(stage).tally().counts;
      for (long key : own.keys()) {
        Measure measure = Measure.of(key);
        if (measure == Measure.CHROMOSOMES || measure == Measure.DEPTH) {
          tally.counts.add(key, -own.get(key));
        }
        if (measure == Measure.DEPTH) {
          tally.counts.add(
              measure.key(cohortMaps.get(stage)[Measure.cohort(key)], Measure.first(key), 0),
              own.get(key));
        }
      }
    }
    return tally;
  }

  private StageCount stageCount(int stage, Tally own, Tally tally, @Nullable Spectrum before) {
    StageStore.Overview overview = overviews.get(stage);
    Pilot pilot =
        new PilotAssembly(overview.roster(), stages.get(stage).source(), own)
            .build(null, stages.get(stage).warnings());
    pilot =
        pilot.withCohorts(
            pilot.cohorts().stream().map(cohort -> cohort.named(arm(cohort.name()))).toList());
    int draws = pilot.whole().spectrum().draws();
    if (draws != ploidy * overview.roster().people().size()) {
      throw new BadInputException(
          "stage "
              + Words.quote(stages.get(stage).name())
              + " has "
              + draws
              + " chromosomes for "
              + overview.roster().people().size()
              + " people, but model.ploidy is "
              + ploidy
              + "; set it to the ploidy of the genotypes");
    }
    Map<Integer, Double> ktons = new TreeMap<>(before == null ? Map.of() : before.ktons());
    Arrays.stream(tally.counts.keys())
        .filter(key -> Measure.of(key) == Measure.SO_FAR && Measure.second(key) == stage)
        .forEach(
            key -> ktons.merge(Measure.first(key), (double) tally.counts.get(key), Double::sum));
    return new StageCount(
        stages.get(stage).name(),
        pilot,
        Spectrum.of(Cohort.POOLED, draws + (before == null ? 0 : before.draws()), ktons),
        tally.counts.get(Measure.SEEN_AGAIN.key(0, stage, 0)));
  }
}
