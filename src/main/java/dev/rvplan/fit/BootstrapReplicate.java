package dev.rvplan.fit;

import dev.rvplan.model.CohortModel;
import dev.rvplan.model.Dispersion;
import dev.rvplan.model.RateMeasure;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Everything fitted again to one resample.
 *
 * @param index which resample; its seed belongs to it, whatever worker it ran on
 * @param measures for each cohort, the forecasting measure, the paper's, and each ancestry's view
 * @param model the model of both arms, if there is one
 */
public record BootstrapReplicate(
    int index, List<List<RateMeasure>> measures, @Nullable CohortModel model, Dispersion dispersion)
    implements Serializable {}
