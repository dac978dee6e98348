package dev.rvplan.cli;

import java.util.logging.LogManager;

/** Keeps Beam and Flink quiet. It must run before any of their classes asks for a logger. */
final class Logging {
  private static final String LEVEL = "org.slf4j.simpleLogger.defaultLogLevel";

  private Logging() {}

  static void configure(boolean verbose) {
    if (System.getProperty(LEVEL) == null) {
      System.setProperty(LEVEL, verbose ? "info" : "off");
    }
    if (!verbose) {
      System.setProperty("slf4j.internal.verbosity", "ERROR");
      LogManager.getLogManager().reset();
    }
  }
}
