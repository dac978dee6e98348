package dev.rvplan.report;

import dev.rvplan.common.Interval;
import dev.rvplan.common.Words;
import dev.rvplan.design.Plan;
import dev.rvplan.design.RegionPower;
import dev.rvplan.fit.GeneFit;
import dev.rvplan.pilot.RegionCount;
import dev.rvplan.study.Finding;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The rows of the tables of regions and of masks. */
final class GeneTables {
  static final String REGIONS =
      "region power detectable_odds_ratio rare_variants size pilot_variants pilot_rare mass"
          + " mass_low mass_high";
  static final String MASKS =
      "region mask frequency frequency_low frequency_high power rare_variants source";

  private GeneTables() {}

  static void regions(Finding finding, Consumer<List<@Nullable Object>> row) {
    Plan plan = finding.plan();
    GeneFit genes = finding.fit().genes();
    for (int index = 0; index < genes.genes().size(); index++) {
      RegionCount counted = genes.genes().get(index).counted();
      Interval mass = genes.mass(genes.genes().get(index));
      RegionPower power =
          plan == null || plan.regions().isEmpty() ? null : plan.regions().get(index);
      row.accept(
          Arrays.asList(
              counted.name(),
              power == null ? null : rounded(power.power()),
              power == null ? null : detectable(power),
              power == null ? null : rounded(power.rareVariants()),
              counted.extent() > 0 ? counted.extent() : null,
              counted.variants(),
              counted.rare(),
              rounded(mass.estimate()),
              rounded(mass.low()),
              rounded(mass.high())));
    }
  }

  private static @Nullable Double detectable(RegionPower power) {
    Double beta = power.detectableBeta();
    return beta == null
        ? rounded(power.detectableOddsRatio())
        : Double.valueOf(Words.significant(beta, 6));
  }

  static void masks(Finding finding, Consumer<List<@Nullable Object>> row) {
    Plan plan = finding.plan();
    GeneFit genes = finding.fit().genes();
    for (int index = 0; plan != null && index < plan.regions().size(); index++) {
      RegionPower gene = plan.regions().get(index);
      for (int mask = 0; mask < gene.masks().size(); mask++) {
        RegionPower.InMask own = gene.masks().get(mask);
        row.accept(
            Arrays.asList(
                gene.region(),
                own.mask(),
                rounded(own.frequency().estimate()),
                rounded(own.frequency().low()),
                rounded(own.frequency().high()),
                rounded(own.power()),
                rounded(own.rareVariants()),
                genes.genes().get(index).rates().get(mask).covered()
                    ? "pilot"
                    : genes.reference().isEmpty() ? "size" : "reference"));
      }
    }
  }

  /** Six digits are more than a gene's figures can claim, and far quicker to write than twelve. */
  static @Nullable Double rounded(@Nullable Double value) {
    if (value == null || !(value > 1e-15)) {
      return value == null ? null : 0.0;
    }
    double scale = Math.pow(10, Math.max(0, 5 - Math.floor(Math.log10(value))));
    return Math.rint(value * scale) / scale;
  }
}
