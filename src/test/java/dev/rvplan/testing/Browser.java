package dev.rvplan.testing;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Headless Chromium, kept off the network. */
public final class Browser {
  private Browser() {}

  /** The command that opens a page, lets its scripts finish and prints it. */
  public static ProcessBuilder open(Path page, Path profile) {
    return command(page, profile, "--dump-dom");
  }

  /** The command that opens a page, lets its scripts finish and paints its first screen. */
  public static ProcessBuilder paint(Path page, Path profile) {
    return command(page, profile, "--screenshot=" + page + ".png");
  }

  private static ProcessBuilder command(Path page, Path profile, String action) {
    Shell.assumeInstalled("chromium");
    List<Object> command =
        new ArrayList<>(
            List.of(
                "chromium",
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--user-data-dir=" + profile,
                "--enable-logging=stderr",
                "--window-size=500,900",
                "--virtual-time-budget=10000",
                action,
                page.toUri()));
    if (System.getProperty("user.name").equals("root")) {
      command.add(1, "--no-sandbox");
    }
    return Shell.builder(command.toArray());
  }
}
