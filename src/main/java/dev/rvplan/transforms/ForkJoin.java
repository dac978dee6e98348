package dev.rvplan.transforms;

import dev.rvplan.io.Digests;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.beam.sdk.coders.ByteArrayCoder;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.coders.CoderException;
import org.apache.beam.sdk.coders.KvCoder;
import org.apache.beam.sdk.coders.StringUtf8Coder;
import org.apache.beam.sdk.util.CoderUtils;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PCollection;

/**
 * Splits each element into parts, works on those on all workers, and joins the results.
 *
 * <p>An element's parts are keyed by a digest of their contents, so a runner that repeats a step
 * makes the same keys again. Equal elements share their keys, and each still gets its own output.
 * Everything travels as bytes, and what only waits for the join is not decoded on the way.
 *
 * @param <H> what waits for the join
 * @param <P> a part
 * @param <R> the result of one
 */
final class ForkJoin<H, P, R> implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int HEAD = -1;
  private static final Coder<KV<String, KV<Integer, byte[]>>> PIECES =
      KvCoder.of(StringUtf8Coder.of(), Step.keyed(ByteArrayCoder.of()));

  /** Hands over an element's head and its parts, or nothing. */
  interface Split<I, H, P> extends Serializable {
    void of(I input, BiConsumer<H, List<P>> out);
  }

  /**
   * Works on one part. The key is the same for all parts of one element, and each copy is on one
   * thread.
   */
  interface Work<P, R> extends Serializable {
    R on(String key, P part);
  }

  /** Joins the results, which are in the order of their parts. */
  interface Join<H, R, O> extends Serializable {
    void of(H head, List<R> results, Consumer<O> out);
  }

  private final String name;
  private final Coder<H> heads;
  private final Coder<P> parts;
  private final Coder<R> results;
  private final Work<P, R> work;

  /** Names the work on the parts, and says how each thing is coded. */
  ForkJoin(String name, Coder<H> heads, Coder<P> parts, Coder<R> results, Work<P, R> work) {
    this.name = name;
    this.heads = heads;
    this.parts = parts;
    this.results = results;
    this.work = work;
  }

  <I, O> PCollection<O> apply(
      PCollection<I> input,
      String splitName,
      Split<I, H, P> split,
      Coder<O> coder,
      Join<H, R, O> join) {
    return Step.flatMap(
        Step.group(worked(input, splitName, split), name + "Gather"),
        name + "Join",
        coder,
        (all, out) -> {
          List<byte[]> waiting = new ArrayList<>();
          SortedMap<Integer, R> done = new TreeMap<>();
          for (KV<Integer, byte[]> piece : all.getValue()) {
            if (piece.getKey() == HEAD) {
              waiting.add(piece.getValue());
            } else {
              done.put(piece.getKey(), decode(results, piece.getValue()));
            }
          }
          waiting.forEach(head -> join.of(decode(heads, head), List.copyOf(done.values()), out));
        });
  }

  /** Hands over each part's result where it was worked out, and joins nothing. */
  <I, O> PCollection<O> each(
      PCollection<I> input,
      String splitName,
      Split<I, H, P> split,
      Coder<O> coder,
      Step.Work<R, O> output) {
    return Step.flatMap(
        worked(input, splitName, split),
        name + "Results",
        coder,
        (piece, out) -> {
          if (piece.getValue().getKey() != HEAD) {
            output.run(decode(results, piece.getValue().getValue()), out);
          }
        });
  }

  private <I> PCollection<KV<String, KV<Integer, byte[]>>> worked(
      PCollection<I> input, String splitName, Split<I, H, P> split) {
    PCollection<KV<String, KV<Integer, byte[]>>> pieces =
        Step.flatMap(
            input,
            splitName,
            PIECES,
            (element, out) -> split.of(element, (head, all) -> list(head, all, out)));
    return Step.flatMap(
        Step.group(pieces, name + "Spread"),
        name,
        PIECES,
        (equal, out) -> {
          String key = equal.getKey().substring(0, equal.getKey().indexOf('/'));
          for (KV<Integer, byte[]> piece : equal.getValue()) {
            byte[] result =
                piece.getKey() == HEAD
                    ? piece.getValue()
                    : encode(results, work.on(key, decode(parts, piece.getValue())));
            out.accept(KV.of(key, KV.of(piece.getKey(), result)));
          }
        });
  }

  private void list(H head, List<P> all, Consumer<KV<String, KV<Integer, byte[]>>> out) {
    List<byte[]> encoded = new ArrayList<>(List.of(encode(heads, head)));
    all.forEach(part -> encoded.add(encode(parts, part)));
    String key = Digests.of(encoded.toArray(byte[][]::new));
    for (int index = HEAD; index < all.size(); index++) {
      out.accept(KV.of(key + "/" + index, KV.of(index, encoded.get(index - HEAD))));
    }
  }

  private static <T> byte[] encode(Coder<T> coder, T value) {
    try {
      return CoderUtils.encodeToByteArray(coder, value);
    } catch (CoderException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static <T> T decode(Coder<T> coder, byte[] bytes) {
    try {
      return CoderUtils.decodeFromByteArray(coder, bytes);
    } catch (CoderException e) {
      throw new UncheckedIOException(e);
    }
  }
}
