package dev.rvplan.testing;

import java.io.ByteArrayOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.beam.sdk.io.FileSystem;
import org.apache.beam.sdk.io.FileSystemRegistrar;
import org.apache.beam.sdk.io.fs.CreateOptions;
import org.apache.beam.sdk.io.fs.MatchResult;
import org.apache.beam.sdk.io.fs.MoveOptions;
import org.apache.beam.sdk.io.fs.ResolveOptions;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.apache.beam.sdk.options.PipelineOptions;

/**
 * A file system in memory under {@code store://}, with the rules of Beam's S3 channel: no seek to
 * the end or beyond, a new request after every seek, a megabyte fetched ahead, and the rest of an
 * open request drained on closing. It counts the bytes that are fetched.
 */
public final class ObjectStore extends FileSystem<ObjectStore.Name> {
  private static final int READ_AHEAD = 1 << 20;
  private static final AtomicLong CLOCK = new AtomicLong(1);
  private static final Map<String, Stored> OBJECTS = new ConcurrentSkipListMap<>();

  private record Stored(byte[] bytes, long modified, AtomicLong fetched) {}

  /** How Beam finds it on the class path. */
  public static final class Registrar implements FileSystemRegistrar {
    @Override
    public Iterable<FileSystem<?>> fromOptions(PipelineOptions options) {
      return List.of(new ObjectStore());
    }
  }

  /** An object's whole URL. */
  public record Name(String url) implements ResourceId {
    @Override
    public ResourceId resolve(String other, ResolveOptions options) {
      return new Name(url + other);
    }

    @Override
    public ResourceId getCurrentDirectory() {
      return new Name(url.substring(0, url.lastIndexOf('/') + 1));
    }

    @Override
    public String getScheme() {
      return "store";
    }

    @Override
    public String getFilename() {
      return url.substring(url.lastIndexOf('/') + 1);
    }

    @Override
    public boolean isDirectory() {
      return url.endsWith("/");
    }

    @Override
    public String toString() {
      return url;
    }
  }

  public static String put(String url, byte[] bytes) {
    OBJECTS.put(url, new Stored(bytes, CLOCK.incrementAndGet(), new AtomicLong()));
    return url;
  }

  public static byte[] get(String url) {
    return OBJECTS.get(url).bytes();
  }

  /** The bytes fetched of an object, over its size. */
  public static double fetched(String url) {
    return (double) OBJECTS.get(url).fetched().get() / get(url).length;
  }

  public static List<String> list(String prefix) {
    return OBJECTS.keySet().stream().filter(url -> url.startsWith(prefix)).toList();
  }

  public static void clear() {
    OBJECTS.clear();
  }

  @Override
  protected List<MatchResult> match(List<String> globs) {
    return globs.stream()
        .map(
            glob -> {
              Pattern pattern = Pattern.compile(Pattern.quote(glob).replace("*", "\\E[^/]*\\Q"));
              List<MatchResult.Metadata> found =
                  OBJECTS.entrySet().stream()
                      .filter(each -> pattern.matcher(each.getKey()).matches())
                      .map(
                          each ->
                              MatchResult.Metadata.builder()
                                  .setResourceId(new Name(each.getKey()))
                                  .setSizeBytes(each.getValue().bytes().length)
                                  .setLastModifiedMillis(each.getValue().modified())
                                  .setIsReadSeekEfficient(true)
                                  .build())
                      .toList();
              return found.isEmpty() && !glob.contains("*")
                  ? MatchResult.create(
                      MatchResult.Status.NOT_FOUND, new FileNotFoundException(glob))
                  : MatchResult.create(MatchResult.Status.OK, found);
            })
        .toList();
  }

  @Override
  protected WritableByteChannel create(Name name, CreateOptions options) {
    return Channels.newChannel(
        new ByteArrayOutputStream() {
          @Override
          public void close() {
            put(name.url(), toByteArray());
          }
        });
  }

  @Override
  protected ReadableByteChannel open(Name name) throws IOException {
    if (!OBJECTS.containsKey(name.url())) {
      throw new FileNotFoundException(name.url());
    }
    return new Reading(OBJECTS.get(name.url()));
  }

  @Override
  protected void copy(List<Name> from, List<Name> to) {
    IntStream.range(0, from.size()).forEach(i -> put(to.get(i).url(), get(from.get(i).url())));
  }

  @Override
  protected void rename(List<Name> from, List<Name> to, MoveOptions... options) {
    copy(from, to);
    delete(from);
  }

  @Override
  protected void delete(Collection<Name> names) {
    names.forEach(name -> OBJECTS.remove(name.url()));
  }

  @Override
  protected Name matchNewResource(String url, boolean directory) {
    return new Name(url);
  }

  @Override
  protected String getScheme() {
    return "store";
  }

  private static final class Reading implements SeekableByteChannel {
    private final Stored object;
    private long position;

    /** How far the open request has been fetched; −1 if none is open. */
    private long fetchedTo = -1;

    private boolean open = true;

    Reading(Stored object) {
      this.object = object;
    }

    private void fetchTo(long offset) {
      object.fetched().addAndGet(Math.min(size(), offset) - fetchedTo);
      fetchedTo = Math.min(size(), offset);
    }

    @Override
    public int read(ByteBuffer into) {
      if (position == size()) {
        return -1;
      }
      int count = (int) Math.min(into.remaining(), size() - position);
      fetchedTo = Math.max(fetchedTo, position);
      while (fetchedTo < position + count) {
        fetchTo(fetchedTo + READ_AHEAD);
      }
      into.put(object.bytes(), (int) position, count);
      position += count;
      return count;
    }

    @Override
    public SeekableByteChannel position(long offset) {
      if (offset < 0 || offset >= size()) {
        throw new IllegalArgumentException("no seek to " + offset + " of " + size());
      }
      fetchedTo = offset == position ? fetchedTo : -1;
      position = offset;
      return this;
    }

    @Override
    public void close() {
      if (fetchedTo >= 0) {
        fetchTo(size());
      }
      open = false;
    }

    @Override
    public long position() {
      return position;
    }

    @Override
    public long size() {
      return object.bytes().length;
    }

    @Override
    public boolean isOpen() {
      return open;
    }

    @Override
    public int write(ByteBuffer from) {
      throw new NonWritableChannelException();
    }

    @Override
    public SeekableByteChannel truncate(long size) {
      throw new NonWritableChannelException();
    }
  }
}
