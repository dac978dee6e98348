package dev.rvplan.ingest;

import static java.util.Objects.requireNonNull;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import dev.rvplan.formats.SampleId;
import dev.rvplan.formats.VariantFile;
import dev.rvplan.io.Storage;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Finds the people of a sheet among the samples of a file. */
final class SampleMatch {
  /** What tools make of FID and IID when they write a VCF. */
  private static final List<Function<SampleId, String>> SPELLINGS =
      List.of(
          SampleId::individual,
          SampleId::joined,
          id -> id.individual() + "_" + id.individual(),
          id -> "0_" + id.individual());

  private SampleMatch() {}

  /** The group of each of the file's samples that has one, in the order of the file. */
  static Map<String, String> groups(VariantFile file, Grouping grouping, List<Warning> warnings) {
    Map<SampleId, String> sheet = SampleSheet.read(grouping, warnings);
    Map<String, List<SampleId>> rows = match(file, sheet.keySet());
    if (rows.isEmpty()) {
      throw BadInputException.at(
          grouping.sheet(),
          "none of its samples is in "
              + file.path()
              + "; the sheet has "
              + Words.list(SampleId.names(sheet.keySet()))
              + " and the file has "
              + Words.list(file.samples())
              + ", so make the names agree, or choose their column with --sample-column");
    }
    Map<String, String> groups = new LinkedHashMap<>();
    Set<SampleId> unused = new LinkedHashSet<>(sheet.keySet());
    rows.forEach(
        (sample, ids) -> {
          if (ids.stream().map(sheet::get).distinct().count() > 1) {
            throw BadInputException.at(
                grouping.sheet(),
                "the sample "
                    + Words.quote(sample)
                    + " could be any of "
                    + Words.list(ids.stream().map(SampleId::joined).toList())
                    + ", which are in different groups; name the samples FID_IID, or keep one row");
          }
          ids.forEach(unused::remove);
          groups.put(sample, sheet.getOrDefault(ids.get(0), ""));
        });
    List<String> unknown =
        groups.keySet().stream().filter(sample -> "".equals(groups.get(sample))).toList();
    unknown.forEach(groups::remove);
    if (groups.isEmpty()) {
      throw BadInputException.at(
          grouping.sheet(),
          "no sample of " + file.path() + " has a known status; fill in the column");
    }
    String name = Storage.nameOf(file.path());
    leftOut(
        "samples-not-in-file",
        SampleId.names(unused),
        "are in the sheet but not in " + name,
        warnings);
    leftOut(
        "samples-not-in-sheet",
        file.samples().stream().filter(sample -> !rows.containsKey(sample)).toList(),
        "are in " + name + " but not in the sheet",
        warnings);
    leftOut("samples-without-status", unknown, "have no status or group in the sheet", warnings);
    return groups;
  }

  /**
   * By FID and IID where both sides have them and they agree; else by the spelling that fits most.
   */
  private static Map<String, List<SampleId>> match(VariantFile file, Set<SampleId> sheet) {
    Map<String, List<SampleId>> best = new LinkedHashMap<>();
    for (int column = 0; column < file.pedigree().size(); column++) {
      if (sheet.contains(file.pedigree().get(column))) {
        best.put(file.samples().get(column), List.of(file.pedigree().get(column)));
      }
    }
    if (!best.isEmpty()) {
      return best;
    }
    for (Function<SampleId, String> spelling : SPELLINGS) {
      Map<String, List<SampleId>> found =
          byName(file.samples(), sheet.stream().collect(Collectors.groupingBy(spelling)));
      best = found.size() > best.size() ? found : best;
      if (best.size() == Math.min(sheet.size(), file.samples().size())) {
        break;
      }
    }
    return best;
  }

  private static Map<String, List<SampleId>> byName(
      List<String> samples, Map<String, List<SampleId>> sheet) {
    Set<String> unused = new HashSet<>(sheet.keySet());
    samples.forEach(unused::remove);
    // A spreadsheet may change a name's case, or drop its leading zeros.
    Map<String, List<String>> byLooseName =
        unused.stream().collect(Collectors.groupingBy(SampleMatch::loose));
    Map<String, List<SampleId>> found = new LinkedHashMap<>();
    for (String sample : samples) {
      List<String> alike =
          sheet.containsKey(sample)
              ? List.of(sample)
              : byLooseName.getOrDefault(loose(sample), List.of());
      if (alike.size() == 1 && (sheet.containsKey(sample) || unused.remove(alike.get(0)))) {
        found.put(sample, requireNonNull(sheet.get(alike.get(0))));
      }
    }
    return found;
  }

  private static String loose(String name) {
    return name.toLowerCase(Locale.ROOT).replaceFirst("^0+(?=\\d+$)", "");
  }

  static void leftOut(
      String code, Collection<String> samples, String reason, List<Warning> warnings) {
    if (!samples.isEmpty()) {
      warnings.add(
          new Warning(
              code,
              Words.count(samples.size())
                  + " samples "
                  + reason
                  + ", and were left out: "
                  + Words.list(samples)
                  + "."));
    }
  }
}
