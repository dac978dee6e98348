package dev.rvplan.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import dev.rvplan.history.Program;
import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.util.List;
import java.util.Optional;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code rvplan} command. */
@Command(
    name = "rvplan",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    usageHelpAutoWidth = true,
    sortOptions = false,
    description =
        "Plans a rare-variant association study: how many cases and controls to sequence, at what"
            + " depth, and with what power.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  rvplan init pilot.vcf.gz --samples samples.tsv --out study.yaml",
      "  rvplan run study.yaml",
      "  rvplan power --frequency 3e-4 --odds-ratio 10 --cases 2000 --controls 100000",
      "  rvplan run --help",
      "",
      "Exit status: 0 done, 2 bad input or usage, 1 anything else."
    })
public final class Main {
  static final int BAD_INPUT = 2;
  static final int FAILED = 1;

  private Main() {}

  /** Reads the version from the jar. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"rvplan " + Program.version()};
    }
  }

  public static void main(String[] args) {
    PrintStream out = new PrintStream(System.out, false, UTF_8);
    int status = run(out, new PrintStream(System.err, true, UTF_8), args);
    System.exit(status == 0 && (out.checkError() || System.out.checkError()) ? FAILED : status);
  }

  /** Runs a command, and returns its exit status. */
  static int run(PrintStream out, PrintStream err, String... args) {
    boolean verbose = List.of(args).contains("--verbose");
    Logging.configure(verbose);
    Console console = new Console(out, err);
    CommandLine command =
        new CommandLine(new Main())
            .addSubcommand(new RunCommand(console))
            .addSubcommand(new PowerCommand(console))
            .addSubcommand(new InitCommand(console))
            .addSubcommand(new CheckCommand(console))
            .addSubcommand(new SpectrumCommand(console))
            .addSubcommand(new PredictCommand(console))
            .addSubcommand(new SimulateCommand(console))
            .addSubcommand(new HistoryCommand(console))
            .addSubcommand("completion", new AutoComplete.GenerateCompletion())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setExpandAtFiles(false)
            .setOut(new PrintWriter(out, true, UTF_8))
            .setErr(new PrintWriter(err, true, UTF_8));
    command.setParameterExceptionHandler(
        (problem, given) -> {
          String name = problem.getCommandLine().getCommandSpec().qualifiedName();
          List<String> close =
              problem instanceof CommandLine.UnmatchedArgumentException unmatched
                  ? unmatched.getSuggestions()
                  : List.of();
          if (given.length > 0
              && !given[0].startsWith("-")
              && !command.getSubcommands().containsKey(given[0])) {
            close = List.of(Words.nearest(given[0], command.getSubcommands().keySet()));
          }
          console.error(
              String.valueOf(problem.getMessage())
                      .replace("is not a double", "is not a plain number, such as 0.0003 or 3e-4")
                  + (close.isEmpty() ? "" : "; did you mean " + close.get(0) + "?")
                  + " (see "
                  + name
                  + " --help)");
          return BAD_INPUT;
        });
    command.setExecutionExceptionHandler(
        (failure, line, parsed) -> explain(failure, console, verbose));
    try {
      return command.execute(args);
    } catch (OutOfMemoryError e) {
      return explain(e, console, verbose);
    } finally {
      out.flush();
    }
  }

  private static int explain(Throwable failure, Console console, boolean verbose) {
    if (verbose) {
      console.trace(failure);
    }
    Optional<String> badInput = BadInputException.findIn(failure);
    if (badInput.isPresent()) {
      console.error(badInput.get());
      return BAD_INPUT;
    }
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    console.error(
        root instanceof OutOfMemoryError
            ? "out of memory; give Java more, as in JAVA_OPTS=-Xmx4g"
            : (root instanceof IOException && root.getMessage() != null
                    ? root.getMessage()
                    : root.toString())
                + "; earlier results are untouched, and --verbose shows where it happened");
    return FAILED;
  }
}
