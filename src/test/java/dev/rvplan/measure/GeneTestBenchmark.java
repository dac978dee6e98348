package dev.rvplan.measure;

import dev.rvplan.design.WholeStudy;
import dev.rvplan.model.BetaProcess;
import dev.rvplan.model.Design;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.power.counts.KnownGene;
import dev.rvplan.testing.Scenarios;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * One design's power in one gene at 1:9, with 5,000 people and with 500,000; and the power command.
 */
@State(Scope.Thread)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class GeneTestBenchmark {
  private static final String KNOWN = "collapsing, known frequency";

  @Param({"collapsing", "firth", "score", "skat-o", KNOWN})
  public String kind;

  @Param({"5000", "500000"})
  public int people;

  private WholeStudy study;
  private int calls;

  /** The effect shrinks as the study grows, so that both sizes have a power worth computing. */
  private double ratio() {
    return people > 5000 ? 1.3 : 6;
  }

  @Setup(Level.Trial)
  public void drawGenes() {
    study =
        new WholeStudy(
            AssociationTest.upTo(kind.split(",", -1)[0], 0.01, 2.5e-6),
            Scenarios.of(
                Scenarios.effect(new BetaProcess(0.01, 300, 0.5), ratio(), 0.5, 0),
                Scenarios.PERFECT));
  }

  /** The engine remembers its designs, so each call has another. */
  @Benchmark
  public double power() {
    Design design = new Design(people / 10, people - people / 10, 30 + 1e-6 * calls++);
    return kind.equals(KNOWN)
        ? new KnownGene(0.003, ratio(), 1).power(KnownGene.test("collapsing", 2.5e-6, 2), design)
        : study.power(design);
  }

  static void run(Findings findings) throws RunnerException {
    Map<String, double[]> millis = new LinkedHashMap<>();
    new Runner(
            new OptionsBuilder()
                .include(GeneTestBenchmark.class.getName())
                .verbosity(VerboseMode.SILENT)
                .build())
        .run()
        .forEach(
            result ->
                millis
                        .computeIfAbsent(
                            result.getParams().getParam("kind"), kind -> new double[2])[
                        result.getParams().getParam("people").equals("5000") ? 0 : 1] =
                    result.getPrimaryResult().getScore());
    findings.table("Test", "Milliseconds at 5,000", "At 500,000", "Ratio");
    millis.forEach((kind, times) -> findings.row(kind, times[0], times[1], times[1] / times[0]));
    // The calculator sums every table, which takes time with the root of the carriers; the race
    // below holds it to the target.
    millis.remove(KNOWN);
    millis.forEach(
        (kind, times) ->
            findings.target(
                kind + " costs at most 3 times more at 500,000 people",
                times[1] / times[0],
                times[1] <= 3 * times[0]));
    String gene = "power --frequency 0.003 --odds-ratio ";
    Race race =
        new Race()
            .add("--version", Race.rvplan("", "--version"))
            .add("power at 5,000", command(gene + "6 --cases 500 --controls 4500"))
            .add("power at 500,000", command(gene + "1.3 --cases 50000 --controls 450000"))
            .add("solving for the cases", command(gene + "3 --controls 100000 --power 0.8"))
            .run(findings, 9);
    race.atMost(findings, "power at 500,000", 2, "--version");
    race.atMost(findings, "power at 500,000", 3, "power at 5,000");
    race.atMost(findings, "solving for the cases", 2, "--version");
  }

  private static ProcessBuilder command(String line) {
    return Race.rvplan("", (Object[]) line.split(" "));
  }
}
