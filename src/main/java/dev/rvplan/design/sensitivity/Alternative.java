package dev.rvplan.design.sensitivity;

import dev.rvplan.model.Design;
import java.io.Serializable;

/**
 * The best design if one assumption is off.
 *
 * @param change what is different, in words
 * @param planPower the recommended design's power then
 * @param planCost the recommended design's cost then
 */
public record Alternative(
    String change, Design design, double power, double planPower, double planCost)
    implements Serializable {}
