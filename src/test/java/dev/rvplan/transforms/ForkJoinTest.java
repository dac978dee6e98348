package dev.rvplan.transforms;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rvplan.testing.Pipelines;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.coders.StringUtf8Coder;
import org.apache.beam.sdk.coders.VarIntCoder;
import org.apache.beam.sdk.testing.PAssert;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.transforms.Flatten;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionList;
import org.junit.jupiter.api.Test;

class ForkJoinTest {
  private static PCollection<String> keysAndSquares(PCollection<Integer> numbers, String name) {
    return new ForkJoin<>(
            name,
            VarIntCoder.of(),
            VarIntCoder.of(),
            StringUtf8Coder.of(),
            (String key, Integer part) -> part * part + "@" + key)
        .apply(
            numbers,
            name + "Split",
            (number, out) -> out.accept(number, IntStream.range(0, number).boxed().toList()),
            StringUtf8Coder.of(),
            (head, results, out) -> out.accept(head + ":" + results));
  }

  @Test
  void aRepeatedStepMakesTheSameKeysAndEqualElementsEachGetTheirResult() {
    Pipeline pipeline = Pipelines.create();
    PCollection<Integer> numbers = pipeline.apply(Create.of(3, 0, 3, 2));
    PCollection<String> both =
        PCollectionList.of(keysAndSquares(numbers, "First"))
            .and(keysAndSquares(numbers, "Again"))
            .apply(Flatten.pCollections());
    PAssert.that(both)
        .satisfies(
            all -> {
              assertThat(all)
                  .map(text -> text.replaceAll("@\\w+", ""))
                  .containsExactlyInAnyOrder(
                      "3:[0, 1, 4]",
                      "3:[0, 1, 4]",
                      "3:[0, 1, 4]",
                      "3:[0, 1, 4]",
                      "2:[0, 1]",
                      "2:[0, 1]",
                      "0:[]",
                      "0:[]");
              assertThat(StreamSupport.stream(all.spliterator(), false).distinct()).hasSize(3);
              return null;
            });
    pipeline.run().waitUntilFinish();
  }
}
