package dev.rvplan.transforms;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rvplan.design.Plan;
import dev.rvplan.design.RegionPower;
import dev.rvplan.fit.Fit;
import dev.rvplan.model.Design;
import dev.rvplan.testing.Exomes;
import dev.rvplan.testing.GeneStudy;
import dev.rvplan.testing.Pipelines;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.testing.PAssert;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PCollection;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EvaluateGenesTest {
  @TempDir private Path folder;

  @Test
  void genesGetThePowersThatOneThreadGivesThem() throws IOException {
    Exomes.genotypes(2, 150, 0, 150).write(folder.resolve("pilot.vcf"));
    GeneStudy study =
        GeneStudy.of(
            folder,
            "pilot: {genotypes: pilot.vcf}\n"
                + "masks: {lof: {}, missense: {}}\n"
                + "model: {effect: {odds_ratio: 3}, resamples: 4}\n"
                + "design: {cases: 500, controls: 500, depth: 100}\n");
    Pipeline pipeline = Pipelines.create();
    PCollection<Fit> fit =
        pipeline.apply(IngestPilot.of(study.study())).apply(FitModel.of(study.study()));
    List<RegionPower> rows = List.copyOf(study.rows().values());
    assertThat(rows).hasSize(8);
    assertThat(study.fit().masks()).containsOnlyKeys("lof", "missense");
    PAssert.that(fit.apply(EvaluateGenes.of(study.study(), new Design(500, 500, 100))))
        .containsInAnyOrder(rows.stream().map(row -> KV.of(row.region(), row)).toList());
    Handoff<Plan> plan =
        new Handoff<>(fit.apply(OptimizeDesign.of(study.study())), folder.toString());
    pipeline.run().waitUntilFinish();
    assertThat(plan.take().regions()).isEqualTo(rows);
  }
}
