package dev.rvplan.cli;

import dev.rvplan.formats.ReadProgress;
import java.io.Closeable;
import java.io.PrintStream;
import java.util.Timer;
import java.util.TimerTask;
import me.tongfei.progressbar.ConsoleProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A progress bar that appears once reading has gone on for a while. */
final class ReadingBar implements Closeable {
  private static final long LEAST_BYTES = 16L << 20;
  private static final int WIDTH = 78;

  private final PrintStream err;
  private final Timer timer = new Timer(true);
  private @Nullable ProgressBar bar;
  private boolean closed;

  ReadingBar(PrintStream err) {
    this.err = err;
    ReadProgress.reset();
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            update();
          }
        },
        250,
        250);
  }

  /**
   * Java can tell only whether standard output is a terminal, so the launcher says it of standard
   * error.
   */
  static boolean onTerminal() {
    return Boolean.getBoolean("rvplan.terminal");
  }

  private synchronized void update() {
    if (bar == null && !closed && ReadProgress.expected() > LEAST_BYTES) {
      bar =
          new ProgressBarBuilder()
              .setTaskName("Reading")
              .setUnit(" MB", 1_000_000)
              .setStyle(ProgressBarStyle.ASCII)
              .setUpdateIntervalMillis(250)
              .clearDisplayOnFinish()
              .setInitialMax(ReadProgress.expected())
              .setConsumer(new ConsoleProgressBarConsumer(err, WIDTH))
              .build();
    }
    if (bar != null) {
      bar.maxHint(ReadProgress.expected()).stepTo(ReadProgress.read());
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    timer.cancel();
    if (bar != null) {
      bar.close();
    }
  }
}
