package dev.rvplan.model;

import dev.rvplan.common.Tuning;
import dev.rvplan.common.Words;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The classes of coding variant that masks and gnomAD's constraint tables name. */
public enum VariantClass {
  LOF(Tuning.LOF),
  MISSENSE(Tuning.MISSENSE),
  SYNONYMOUS(Tuning.SYNONYMOUS);

  @SuppressWarnings("ImmutableEnumChecker") // Its lists are unmodifiable.
  private final Tuning.Exome exome;

  VariantClass(Tuning.Exome exome) {
    this.exome = exome;
  }

  public String label() {
    return Words.keyword(this);
  }

  /** The class that tables and columns mean by a name, if any. */
  public static Optional<VariantClass> named(String name) {
    return Optional.ofNullable(
        switch (Words.key(name)) {
          case "lof", "plof", "ptv", "lossoffunction" -> LOF;
          case "missense", "mis" -> MISSENSE;
          case "synonymous", "syn" -> SYNONYMOUS;
          default -> null;
        });
  }

  public static VariantClass labelled(String label) {
    return valueOf(label.toUpperCase(Locale.ROOT));
  }

  /** The class's site-frequency spectrum over a whole European exome. */
  public RateMeasure spectrum() {
    return FrequencyBands.measure(bands());
  }

  /** The same as the logarithms of the variants in each of the {@link FrequencyBands}. */
  public List<Double> bands() {
    return exome.bands();
  }

  /**
   * The variants that a constraint table of so many people counts in all its genes, and those added
   * to them.
   */
  public double counted(int people) {
    return Tuning.ADDED_VARIANTS_IN_ALL
        + exome.counted() * Math.pow((double) people / Tuning.GNOMAD_V2_PEOPLE, exome.growth());
  }

  /** The mutation rate that one expected variant of gnomAD v2.1, or of v4.1, stands for. */
  public double ratePerExpected(boolean fourth) {
    return exome.ratesPerExpected().get(fourth ? 1 : 0);
  }
}
