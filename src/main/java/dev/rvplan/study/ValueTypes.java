package dev.rvplan.study;

import dev.rvplan.design.question.Depths;
import dev.rvplan.model.CopyCounts;
import dev.rvplan.model.Design;
import java.util.List;

/** The types of value that several keys share. */
final class ValueTypes {
  static final double HUGE = 1e15;
  static final ValueType TEXT = ValueType.Plain.TEXT;
  static final ValueType FLAG = ValueType.Plain.FLAG;
  static final ValueType TEXTS = new ValueType.Several(TEXT);
  static final ValueType.Numeric POSITIVE = new ValueType.Numeric(0, true, HUGE, false, false, "");
  static final ValueType.Numeric AMOUNT = range(0, HUGE);
  static final ValueType.Numeric SHARE = range(0, 1);
  static final ValueType.Numeric OPEN_SHARE = new ValueType.Numeric(0, true, 1, true, false, "");
  static final ValueType.Numeric BELOW_ONE = new ValueType.Numeric(0, false, 1, true, false, "");
  static final ValueType.Numeric DEPTH = range(Depths.FINEST_STEP, Depths.DEEPEST);
  static final ValueType.Numeric PEOPLE = whole(2, Design.MOST_PEOPLE);
  static final ValueType.Numeric COPIES = whole(1, CopyCounts.MOST_COPIES);

  private ValueTypes() {}

  static ValueType.Numeric range(double least, double most) {
    return new ValueType.Numeric(least, false, most, false, false, "");
  }

  static ValueType.Numeric whole(double least, double most) {
    return new ValueType.Numeric(least, false, most, false, true, "");
  }

  static ValueType choice(String... words) {
    return new ValueType.Choice(List.of(words));
  }
}
