package dev.rvplan.io;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Matches a glob one folder at a time. Beam's local matcher walks the whole tree below the first
 * wildcard, and reads brackets in the names of existing folders as wildcards.
 */
final class LocalGlob {
  private static final Pattern WILDCARD = Pattern.compile("[*?\\[{]");

  private LocalGlob() {}

  static List<Storage.Entry> match(Path pattern) throws IOException {
    List<Path> found = List.of(requireNonNull(pattern.getRoot()));
    for (Path part : pattern) {
      List<Path> deeper = new ArrayList<>();
      for (Path folder : found) {
        if (Files.exists(folder.resolve(part))) {
          deeper.add(folder.resolve(part));
        } else if (Files.isDirectory(folder) && WILDCARD.matcher(part.toString()).find()) {
          addMatches(folder, part.toString(), deeper);
        }
      }
      found = deeper;
    }
    List<Storage.Entry> files = new ArrayList<>();
    for (Path file : found) {
      if (Files.isRegularFile(file)) {
        files.add(
            new Storage.Entry(
                file.toString(), Files.size(file), Files.getLastModifiedTime(file).toMillis()));
      }
    }
    files.sort(Comparator.comparing(Storage.Entry::path));
    return files;
  }

  /** As in a shell, a wildcard leaves out hidden files, such as the ones rsync is still writing. */
  private static void addMatches(Path folder, String glob, List<Path> into) throws IOException {
    try (DirectoryStream<Path> children = Files.newDirectoryStream(folder, glob)) {
      for (Path child : children) {
        if (glob.startsWith(".") || !String.valueOf(child.getFileName()).startsWith(".")) {
          into.add(child);
        }
      }
    }
  }
}
