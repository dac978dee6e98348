/**
 * The Beam transforms. They only wire the other packages together:
 *
 * <pre>{@code
 * PCollection<Plan> plan =
 *     pipeline
 *         .apply(IngestPilot.from("pilot.vcf.gz").withSamples("samples.tsv"))
 *         .apply(FitModel.hierarchical())
 *         .apply(
 *             OptimizeDesign.forBudget(100_000, Cost.of(0, 50, 4))
 *                 .withTest(AssociationTest.burden(1, 0.05)));
 * }</pre>
 */
@Internal
@NullMarked
package dev.rvplan.transforms;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
