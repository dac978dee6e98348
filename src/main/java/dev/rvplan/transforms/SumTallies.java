package dev.rvplan.transforms;

import dev.rvplan.ingest.scan.Tally;
import java.util.ArrayList;
import java.util.List;
import org.apache.beam.sdk.coders.ByteArrayCoder;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.coders.CoderRegistry;
import org.apache.beam.sdk.coders.ListCoder;
import org.apache.beam.sdk.transforms.Combine;

/**
 * Adds up encoded tallies. They stay encoded until enough have gathered, because the DirectRunner
 * copies the sum so far through its coder at every step.
 */
final class SumTallies extends Combine.CombineFn<byte[], List<byte[]>, byte[]> {
  private static final long serialVersionUID = 1L;
  private static final int MOST_WAITING = 256;
  private static final long MOST_WAITING_BYTES = 16L << 20;

  static Tally sum(Iterable<byte[]> encoded) {
    Tally sum = new Tally();
    encoded.forEach(bytes -> sum.addAll(Tally.fromBytes(bytes)));
    return sum;
  }

  @Override
  public List<byte[]> createAccumulator() {
    return new ArrayList<>();
  }

  @Override
  public List<byte[]> addInput(List<byte[]> tallies, byte[] input) {
    tallies.add(input);
    long waiting = tallies.stream().skip(1).mapToLong(bytes -> bytes.length).sum();
    return tallies.size() > MOST_WAITING
            || waiting > Math.max(MOST_WAITING_BYTES, tallies.get(0).length)
        ? new ArrayList<>(List.of(extractOutput(tallies)))
        : tallies;
  }

  @Override
  public List<byte[]> mergeAccumulators(Iterable<List<byte[]>> parts) {
    List<byte[]> all = createAccumulator();
    for (List<byte[]> part : parts) {
      for (byte[] tally : part) {
        all = addInput(all, tally);
      }
    }
    return all;
  }

  @Override
  public byte[] extractOutput(List<byte[]> tallies) {
    return sum(tallies).toBytes();
  }

  @Override
  public Coder<List<byte[]>> getAccumulatorCoder(CoderRegistry registry, Coder<byte[]> inputCoder) {
    return ListCoder.of(ByteArrayCoder.of());
  }
}
