package dev.rvplan.testing;

import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.options.PipelineOptionsFactory;

/** Pipelines for tests of the library. */
public final class Pipelines {
  private Pipelines() {}

  /** With all the DirectRunner's checks, but on one thread, since its idle ones spin. */
  public static Pipeline create() {
    return Pipeline.create(PipelineOptionsFactory.fromArgs("--targetParallelism=1").create());
  }
}
