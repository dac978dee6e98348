package dev.rvplan.measure;

import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.values.TypeDescriptors;

/** The least that a Beam program can do: the baseline for start-up. */
public final class EmptyPipeline {
  private EmptyPipeline() {}

  public static void main(String[] args) {
    Pipeline pipeline = Pipeline.create();
    pipeline
        .apply(Create.of(1))
        .apply(MapElements.into(TypeDescriptors.integers()).via(one -> one));
    pipeline.run().waitUntilFinish();
  }
}
