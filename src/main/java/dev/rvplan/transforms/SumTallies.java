package dev.rvplan.transforms;

import dev.rvplan.ingest.Tally;
import org.apache.beam.sdk.coders.ByteArrayCoder;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.coders.CoderRegistry;
import org.apache.beam.sdk.coders.DelegateCoder;
import org.apache.beam.sdk.transforms.Combine;

/** Adds up encoded tallies. */
final class SumTallies extends Combine.CombineFn<byte[], Tally, byte[]> {
  private static final long serialVersionUID = 1L;

  static Tally sum(Iterable<byte[]> encoded) {
    Tally sum = new Tally();
    encoded.forEach(bytes -> sum.addAll(Tally.fromBytes(bytes)));
    return sum;
  }

  @Override
  public Tally createAccumulator() {
    return new Tally();
  }

  @Override
  public Tally addInput(Tally sum, byte[] input) {
    return sum.addAll(Tally.fromBytes(input));
  }

  @Override
  public Tally mergeAccumulators(Iterable<Tally> parts) {
    Tally sum = new Tally();
    parts.forEach(sum::addAll);
    return sum;
  }

  @Override
  public byte[] extractOutput(Tally sum) {
    return sum.toBytes();
  }

  @Override
  public Coder<Tally> getAccumulatorCoder(CoderRegistry registry, Coder<byte[]> inputCoder) {
    return DelegateCoder.of(ByteArrayCoder.of(), Tally::toBytes, Tally::fromBytes);
  }
}
