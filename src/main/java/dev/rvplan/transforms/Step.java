package dev.rvplan.transforms;

import dev.rvplan.common.BadInputException;
import java.io.IOException;
import java.io.Serializable;
import java.util.function.Consumer;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.coders.KvCoder;
import org.apache.beam.sdk.coders.VarIntCoder;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.GroupByKey;
import org.apache.beam.sdk.transforms.Impulse;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.SerializableFunction;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PBegin;
import org.apache.beam.sdk.values.PCollection;

/**
 * Runs a function on each element. Beam generates code for every DoFn class at start-up, so one
 * class serves all the plain steps.
 */
final class Step<I, O> extends DoFn<I, O> {
  private static final long serialVersionUID = 1L;

  /** Turns one element into any number. */
  interface Work<I, O> extends Serializable {
    void run(I input, Consumer<O> out) throws IOException;
  }

  private final Work<I, O> work;

  private Step(Work<I, O> work) {
    this.work = work;
  }

  static <I, O> PCollection<O> flatMap(
      PCollection<I> input, String name, Coder<O> coder, Work<I, O> work) {
    return input.apply(name, ParDo.of(new Step<>(work))).setCoder(coder);
  }

  static <I, O> PCollection<O> map(
      PCollection<I> input, String name, Coder<O> coder, SerializableFunction<I, O> function) {
    return flatMap(input, name, coder, (element, out) -> out.accept(function.apply(element)));
  }

  /** One element to start from, cheaper than {@code Create}. */
  static PCollection<byte[]> start(PBegin begin) {
    return begin.apply("Start", Impulse.create());
  }

  static <V> Coder<KV<Integer, V>> keyed(Coder<V> values) {
    return KvCoder.of(VarIntCoder.of(), values);
  }

  /** Brings each key's values together, and spreads the keys over the workers. */
  static <K, V> PCollection<KV<K, Iterable<V>>> group(PCollection<KV<K, V>> input, String name) {
    return input.apply(name, GroupByKey.create());
  }

  @ProcessElement
  public void process(@Element I input, OutputReceiver<O> out, PipelineOptions options)
      throws IOException {
    try {
      work.run(input, out::output);
    } catch (BadInputException e) {
      throw withoutRetries(e, options);
    }
  }

  /** Bad input fails the same way every time, so Flink is told not to restart the job for it. */
  static RuntimeException withoutRetries(BadInputException problem, PipelineOptions options) {
    if (!options.getRunner().getSimpleName().contains("Flink")) {
      return problem;
    }
    try {
      return Class.forName("org.apache.flink.runtime.execution.SuppressRestartsException")
          .asSubclass(RuntimeException.class)
          .getConstructor(Throwable.class)
          .newInstance(problem);
    } catch (ReflectiveOperationException e) {
      return problem;
    }
  }
}
