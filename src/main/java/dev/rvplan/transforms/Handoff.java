package dev.rvplan.transforms;

import dev.rvplan.common.BadInputException;
import dev.rvplan.io.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.util.UUID;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.coders.VarIntCoder;
import org.apache.beam.sdk.values.PCollection;

/** Brings a pipeline's one result back to the program that started it, through a file. */
public final class Handoff<T> {
  private final String path;
  private final Coder<T> coder;

  /** Adds the step that writes the result into a folder that the workers and this program share. */
  public Handoff(PCollection<T> result, String folder) {
    String target = Storage.resolve(folder, "." + UUID.randomUUID() + ".part");
    Coder<T> own = result.getCoder();
    Step.<T, Integer>flatMap(
        result,
        "HandBack",
        VarIntCoder.of(),
        (value, none) -> Storage.write(target, out -> own.encode(value, out)));
    path = target;
    coder = own;
  }

  /** Reads and removes the result, once the pipeline has finished. */
  public T take() throws IOException {
    if (Storage.find(path).isEmpty()) {
      throw BadInputException.at(
          Storage.folderOf(path),
          "the pipeline's result did not arrive here; give --tempLocation a folder that the workers"
              + " and this machine share");
    }
    try (InputStream in = Storage.stream(path)) {
      return coder.decode(in);
    } finally {
      Storage.delete(path);
    }
  }
}
