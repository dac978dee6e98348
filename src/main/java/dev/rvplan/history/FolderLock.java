package dev.rvplan.history;

import dev.rvplan.common.BadInputException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Keeps other runs out of a local folder. The lock is the operating system's, so it ends with the
 * process, however that ends; the file alone means nothing.
 */
final class FolderLock implements Closeable {
  private final Path file;
  private final FileChannel channel;

  private FolderLock(Path file, FileChannel channel) {
    this.file = file;
    this.channel = channel;
  }

  /** Waits for the folder, which is made if need be. */
  static FolderLock acquire(Path folder, Runnable waiting) throws IOException {
    Path file = folder.resolve(".lock");
    while (true) {
      Files.createDirectories(folder);
      FileChannel channel = null;
      try {
        channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        Object identity = identity(file);
        if (channel.tryLock() == null) {
          waiting.run();
          channel.lock();
        }
        // A holder removes the file as it leaves, so this may be the lock of a file that is gone.
        if (Objects.equals(identity, identity(file))) {
          return new FolderLock(file, channel);
        }
      } catch (NoSuchFileException e) {
        // The holder has just left. Try again.
      } catch (OverlappingFileLockException e) {
        throw BadInputException.at(
            folder.toString(),
            "this program is already running a study here; give each study its own folder");
      }
      if (channel != null) {
        channel.close();
      }
    }
  }

  private static @Nullable Object identity(Path file) throws IOException {
    return Files.readAttributes(file, BasicFileAttributes.class).fileKey();
  }

  @Override
  public void close() throws IOException {
    try (channel) {
      Files.deleteIfExists(file);
    }
  }
}
