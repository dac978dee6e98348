package dev.rvplan.formats;

import dev.rvplan.common.BadInputException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The columns that VCF and pvar write alike. */
final class SiteText {
  private SiteText() {}

  static List<String> alternates(String text, Function<String, BadInputException> errors) {
    List<String> alternates =
        text.equals(".")
            ? List.of()
            : text.indexOf(',') < 0 ? List.of(text) : List.of(text.split(",", -1));
    if (alternates.contains("")) {
      throw errors.apply("ALT holds an empty allele; write '.' where there is none");
    }
    return alternates;
  }

  static boolean passes(byte[] line, int from, int to) {
    return to - from == 1
        ? line[from] == '.'
        : to - from == 4 && Bytes.int32(line, from) == ('P' | 'A' << 8 | 'S' << 16 | 'S' << 24);
  }

  /** A key's value in an INFO column, as {@link VariantRecord#info(String, int)} gives it. */
  static @Nullable String info(byte[] line, int from, int end, String key, int earlier) {
    int passed = 0;
    byte[] wanted = key.getBytes(StandardCharsets.UTF_8);
    for (int at = from; at < end; ) {
      int entryEnd = Bytes.indexOf(line, ';', at, end);
      int keyEnd = at + wanted.length;
      if (keyEnd <= entryEnd
          && (keyEnd == entryEnd || line[keyEnd] == '=')
          && Arrays.equals(line, at, keyEnd, wanted, 0, wanted.length)
          && passed++ == earlier) {
        return Bytes.text(line, Math.min(keyEnd + 1, entryEnd), entryEnd);
      }
      at = entryEnd + 1;
    }
    return null;
  }
}
