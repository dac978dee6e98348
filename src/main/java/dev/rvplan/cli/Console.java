package dev.rvplan.cli;

import dev.rvplan.common.Warning;
import dev.rvplan.common.Words;
import java.io.Closeable;
import java.io.PrintStream;
import java.util.List;
import picocli.CommandLine.Option;

/** Results go to standard output; progress, warnings and errors to standard error. */
final class Console {
  private final PrintStream out;
  private final PrintStream err;

  @Option(
      names = {"-q", "--quiet"},
      order = 90,
      description = "Print no progress, only results, warnings and errors.")
  private boolean quiet;

  @Option(
      names = "--verbose",
      order = 91,
      description = "Print Beam's and Flink's logs, and stack traces.")
  private boolean verbose;

  Console(PrintStream out, PrintStream err) {
    this.out = out;
    this.err = err;
  }

  void print(String text) {
    out.print(text);
    out.flush();
  }

  void line(String text) {
    print(Words.printable(text) + "\n");
  }

  void progress(String text) {
    if (!quiet) {
      err.println(Words.printable(text));
    }
  }

  void warn(List<Warning> warnings) {
    warnings.forEach(
        warning -> err.println("warning [" + warning.code() + "]: " + warning.message()));
  }

  void error(String message) {
    err.println("rvplan: " + Words.printable(message));
  }

  void trace(Throwable failure) {
    failure.printStackTrace(err);
  }

  /** A bar for as long as the result is open, if someone is watching. */
  Closeable readingBar() {
    return quiet || verbose || !ReadingBar.onTerminal() ? () -> {} : new ReadingBar(err);
  }
}
