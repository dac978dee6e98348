package dev.rvplan.io;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apache.beam.sdk.io.FileSystems;
import org.apache.beam.sdk.io.fs.EmptyMatchTreatment;
import org.apache.beam.sdk.io.fs.MatchResult;
import org.apache.beam.sdk.io.fs.MoveOptions;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.apache.beam.sdk.util.MimeTypes;

/** Every file is reached through here, so any file system registered with Beam will do. */
public final class Storage {
  private static final Pattern SCHEME = Pattern.compile("^[a-zA-Z][-a-zA-Z0-9+.]+://.*");

  private Storage() {}

  /** A file's name, size in bytes and time of last change in milliseconds. */
  public record Entry(String path, long size, long modified) {}

  /** Writes the contents of a file. */
  public interface Contents {
    void writeTo(OutputStream out) throws IOException;
  }

  public static boolean isLocal(String path) {
    return !SCHEME.matcher(path).matches();
  }

  /** The path as seen from a folder; absolute paths and URLs stay as they are. */
  public static String resolve(String folder, String path) {
    if (!isLocal(path)) {
      return path;
    }
    if (!isLocal(folder)) {
      return path.startsWith("/") ? path : folder.replaceAll("/+$", "") + "/" + path;
    }
    try {
      return Path.of(folder).toAbsolutePath().resolve(path).normalize().toString();
    } catch (InvalidPathException e) {
      throw new BadInputException(
          Words.quote(path)
              + " cannot be a file name here ("
              + e.getReason()
              + "); rename the file, or use a UTF-8 locale");
    }
  }

  public static String absolute(String path) {
    return resolve("", path);
  }

  public static String folderOf(String path) {
    String full = absolute(path);
    return full.substring(0, Math.max(1, lastSeparator(full)));
  }

  public static String nameOf(String path) {
    return path.substring(lastSeparator(path) + 1);
  }

  private static int lastSeparator(String path) {
    return Math.max(path.lastIndexOf('/'), path.lastIndexOf(File.separatorChar));
  }

  /** The files that a path or glob names, sorted; none if there are none. */
  public static List<Entry> match(String pattern) {
    try {
      if (isLocal(pattern) && !Files.exists(Path.of(pattern))) {
        return LocalGlob.match(Path.of(absolute(pattern)));
      }
      register(pattern);
      MatchResult result = FileSystems.match(pattern, EmptyMatchTreatment.ALLOW);
      if (result.status() == MatchResult.Status.NOT_FOUND) {
        return List.of();
      }
      return result.metadata().stream()
          .filter(found -> !found.resourceId().isDirectory())
          .map(
              found ->
                  new Entry(
                      found.resourceId().toString(), found.sizeBytes(), found.lastModifiedMillis()))
          .sorted(Comparator.comparing(Entry::path))
          .toList();
    } catch (IOException | IllegalArgumentException e) {
      throw unreadable(pattern, e);
    }
  }

  /** The file at exactly this path, if there is one. */
  public static Optional<Entry> find(String path) {
    return isLocal(path) && !Files.isRegularFile(Path.of(path))
        ? Optional.empty()
        : match(path).stream().findFirst();
  }

  /** The file at exactly this path, or an error that says why there is none. */
  public static Entry require(String path) {
    return find(path).orElseThrow(() -> missing(path));
  }

  public static BadInputException missing(String path) {
    if (isLocal(path) && Files.exists(Path.of(path))) {
      return BadInputException.at(path, "this is a folder or a pipe; name an ordinary file");
    }
    return BadInputException.at(
        path, "no such file; check the path (in a study it is relative to the study file)");
  }

  /** One name for a file, however it was reached. */
  public static String identity(String path) {
    try {
      return isLocal(path) ? Path.of(path).toRealPath().toString() : path;
    } catch (IOException e) {
      throw unreadable(path, e);
    }
  }

  public static SeekableByteChannel open(String path) throws IOException {
    ReadableByteChannel channel = FileSystems.open(resource(path));
    if (channel instanceof SeekableByteChannel seekable) {
      return seekable;
    }
    channel.close();
    throw BadInputException.at(path, "its file system cannot seek; copy the file to one that can");
  }

  public static InputStream stream(String path) throws IOException {
    return new BufferedInputStream(
        Channels.newInputStream(FileSystems.open(resource(path))), 1 << 16);
  }

  public static byte[] read(String path) throws IOException {
    try (InputStream in = stream(path)) {
      return in.readAllBytes();
    }
  }

  /** Up to so many bytes from an offset; fewer only at the end of the file. */
  public static byte[] read(SeekableByteChannel channel, long offset, int length)
      throws IOException {
    byte[] bytes = new byte[length];
    return Arrays.copyOf(bytes, read(channel, offset, bytes, 0, length));
  }

  public static int read(SeekableByteChannel channel, long offset, byte[] into, int at, int length)
      throws IOException {
    ByteBuffer buffer = ByteBuffer.wrap(into, at, length);
    channel.position(offset);
    int last = 0;
    while (buffer.hasRemaining() && last >= 0) {
      last = channel.read(buffer);
    }
    return buffer.position() - at;
  }

  /** Writes under a temporary name and then renames, so that the file is whole or absent. */
  public static void write(String path, Contents contents) throws IOException {
    rename(draft(path, contents), path);
  }

  /** Writes a hidden file beside the path, and returns its name. It is removed if writing fails. */
  public static String draft(String path, Contents contents) throws IOException {
    String draft = resolve(folderOf(path), "." + nameOf(path) + "." + UUID.randomUUID() + ".part");
    try (OutputStream out =
        new BufferedOutputStream(
            Channels.newOutputStream(FileSystems.create(resource(draft), MimeTypes.BINARY)),
            1 << 16)) {
      contents.writeTo(out);
    } catch (IOException | RuntimeException e) {
      if (find(draft).isPresent()) {
        delete(draft);
      }
      throw e;
    }
    if (isLocal(draft)) {
      // Without this a power cut can keep the rename and lose the contents.
      try (FileChannel written = FileChannel.open(Path.of(draft), StandardOpenOption.WRITE)) {
        written.force(false);
      }
    }
    return draft;
  }

  public static void rename(String from, String to) throws IOException {
    FileSystems.rename(List.of(resource(from)), List.of(resource(to)));
  }

  public static void delete(String path) throws IOException {
    FileSystems.delete(
        List.of(resource(path)), MoveOptions.StandardMoveOptions.IGNORE_MISSING_FILES);
  }

  public static BadInputException unreadable(String path, Exception cause) {
    return BadInputException.at(
        path, "cannot be read (" + cause.getMessage() + "); check the path and its permissions");
  }

  /**
   * Outside a pipeline nothing has yet told Beam to look for file systems other than the local one.
   */
  private static void register(String path) {
    if (isLocal(path)) {
      return;
    }
    try {
      FileSystems.matchNewResource(path, false);
    } catch (IllegalArgumentException e) {
      FileSystems.setDefaultPipelineOptions(PipelineOptionsFactory.create());
    }
  }

  private static ResourceId resource(String path) {
    register(path);
    return FileSystems.matchNewResource(path, false);
  }
}
