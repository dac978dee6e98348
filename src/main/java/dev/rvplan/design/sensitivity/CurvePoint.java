package dev.rvplan.design.sensitivity;

import dev.rvplan.model.Design;
import java.io.Serializable;

/**
 * One design on a curve.
 *
 * @param series what is held fixed along the curve: a budget or a depth; or the odds ratio there
 * @param cost what the design costs; 0 if no prices were given
 */
public record CurvePoint(double series, Design design, double cost, double power)
    implements Serializable {}
