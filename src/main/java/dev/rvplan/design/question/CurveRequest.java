package dev.rvplan.design.question;

import java.io.Serializable;
import java.util.List;

/** The budgets, depths and people an arm to trace power over. Empty lists get defaults. */
public record CurveRequest(List<Double> budgets, List<Double> depths, List<Integer> people)
    implements Serializable {
  public static final CurveRequest DEFAULT = new CurveRequest(List.of(), List.of(), List.of());
}
