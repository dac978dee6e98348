package dev.rvplan.measure;

import dev.rvplan.calling.Protocol;
import dev.rvplan.design.WholeStudy;
import dev.rvplan.model.BetaProcess;
import dev.rvplan.model.CohortModel;
import dev.rvplan.model.Design;
import dev.rvplan.power.AssociationTest;
import dev.rvplan.power.SimulatedPower;
import dev.rvplan.simulate.Scenario;
import dev.rvplan.testing.Scenarios;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * One design's burden power under the hierarchical model: by the engine, on genes that are already
 * drawn, and by simulation.
 */
@State(Scope.Thread)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 4, time = 1)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class PowerBenchmark {
  private final AssociationTest test = AssociationTest.burden(1, 0.05);
  private final Scenario scenario =
      Scenarios.of(
          CohortModel.hierarchical(new BetaProcess(10, 6, 0.6), 115, 100, 100, 100),
          Protocol.PAPER);
  private final Design small = new Design(5000, 5000, 40);
  private final WholeStudy study = new WholeStudy(test, scenario);
  private int replicates;
  private int calls;

  /** As many replicates as a standard error of 0.005 needs at this design's power. */
  @Setup(Level.Trial)
  public void countReplicates() {
    double power = formulaAt5000();
    replicates = (int) Math.ceil(power * (1 - power) / (0.005 * 0.005));
  }

  @Benchmark
  public double formulaAt5000() {
    return power(5000);
  }

  @Benchmark
  public double formulaAt500000() {
    return power(500_000);
  }

  /** The engine remembers its last design, so each call has another. */
  private double power(int people) {
    return study.power(new Design(people, people + calls++ % 2, 40));
  }

  @Benchmark
  @Warmup(iterations = 1, time = 1)
  @Measurement(iterations = 1, time = 1)
  public double simulationAt5000() {
    return SimulatedPower.run(
            scenario.sampler(small, 1), test.procedure(scenario, small), 1, 0, replicates)
        .power();
  }

  static void run(Findings findings) throws RunnerException {
    Map<String, Double> millis = new TreeMap<>();
    new Runner(
            new OptionsBuilder()
                .include(PowerBenchmark.class.getName())
                .verbosity(VerboseMode.SILENT)
                .build())
        .run()
        .forEach(
            result ->
                millis.put(
                    result.getPrimaryResult().getLabel(), result.getPrimaryResult().getScore()));
    findings.table("Benchmark", "Milliseconds");
    millis.forEach((name, time) -> findings.row(name, time));
    double gain = millis.get("simulationAt5000") / millis.get("formulaAt5000");
    double growth = millis.get("formulaAt500000") / millis.get("formulaAt5000");
    findings.target(
        "the formula is at least 1,000 times faster than simulation", gain, gain >= 1000);
    findings.target("it costs at most 3 times more at 500,000 people an arm", growth, growth <= 3);
  }
}
