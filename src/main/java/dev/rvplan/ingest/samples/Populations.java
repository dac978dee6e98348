package dev.rvplan.ingest.samples;

import dev.rvplan.formats.SpectrumFile;
import dev.rvplan.formats.VariantFile;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The populations of a sites-only file, by the suffixes of their AC and AN keys. */
final class Populations {
  /** gnomAD's joint release has this in every key, and no plain AC. */
  private static final String JOINT = "_joint";

  private Populations() {}

  /** Each name that a user may ask for, with its suffix. */
  static Map<String, String> of(VariantFile file) {
    Set<String> keys = file.infoKeys().keySet();
    List<String> suffixes =
        keys.stream()
            .filter(key -> key.startsWith("AC_") && keys.contains("AN" + key.substring(2)))
            .map(key -> key.substring(2))
            .toList();
    boolean plain = keys.contains("AC") && keys.contains("AN");
    Map<String, String> populations = new LinkedHashMap<>();
    if (plain || suffixes.isEmpty()) {
      populations.put(SpectrumFile.ALL, "");
    } else {
      suffixes.stream()
          .filter(suffix -> suffix.equals(JOINT) || suffix.startsWith(JOINT + "_"))
          .forEach(
              suffix ->
                  populations.put(
                      suffix.equals(JOINT)
                          ? SpectrumFile.ALL
                          : suffix.substring(JOINT.length() + 1),
                      suffix));
    }
    suffixes.forEach(suffix -> populations.put(suffix.substring(1), suffix));
    return populations;
  }
}
