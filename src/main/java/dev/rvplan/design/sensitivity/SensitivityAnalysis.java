package dev.rvplan.design.sensitivity;

import dev.rvplan.design.RegionPower;
import dev.rvplan.model.Design;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The designs around the recommended one.
 *
 * @param byDepth the best design at each depth, for several budgets
 * @param bySize power against the number of people, at several depths
 * @param byBudget the best design for each of a range of budgets
 * @param byEffect the recommended design's power against the odds ratio
 * @param byFrequency in each mask, genes whose cumulative frequency is known exactly
 * @param byAncestry what the same money, or as many people, reach in each ancestry alone
 * @param nearOptimal the extremes of the designs within one point of the recommended one's power
 * @param powerPerCost the power that one more unit of budget buys
 * @param detectable the smallest odds ratio that the budget can detect, and the design that does
 */
public record SensitivityAnalysis(
    List<CurvePoint> byDepth,
    List<CurvePoint> bySize,
    List<CurvePoint> byBudget,
    List<CurvePoint> byEffect,
    List<RegionPower.InMask> byFrequency,
    List<Alternative> byAncestry,
    List<Design> nearOptimal,
    @Nullable Double powerPerCost,
    List<Alternative> alternatives,
    @Nullable CurvePoint detectable)
    implements Serializable {
  public static final SensitivityAnalysis NONE =
      new SensitivityAnalysis(
          List.of(), List.of(), List.of(), List.of(), List.of(), List.of(), List.of(), null,
          List.of(), null);

  public SensitivityAnalysis with(List<RegionPower.InMask> knownGenes) {
    return new SensitivityAnalysis(
        byDepth,
        bySize,
        byBudget,
        byEffect,
        knownGenes,
        byAncestry,
        nearOptimal,
        powerPerCost,
        alternatives,
        detectable);
  }
}
