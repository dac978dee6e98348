package dev.rvplan.common;

import java.util.List;

/**
 * The numbers that were chosen by looking at data or at simulations, and that shape an answer. Each
 * names what it was chosen on, and the task of {@code src/test/scripts/measure} that shows its
 * effect. Numbers that only set a grid's fineness or a warning's threshold stand where they are
 * used.
 */
public final class Tuning {
  /** A normal prior on unbounded parameters. */
  public record Prior(List<Double> means, List<Double> deviations) {}

  // The fit. Chosen on pilots drawn from the 1000 Genomes phase 3 extracts: measure forecasts.

  /** One beta process: log singletons over the observed ones, ln(c + σ) and logit σ. */
  public static final Prior ONE_PROCESS =
      new Prior(List.of(0.0, 1.0, -0.5), List.of(3.0, 2.5, 2.0));

  /**
   * Two: singletons, the recent variants' ln(c + σ) and logit σ, the old ones' ln c, and the logit
   * of the recent ones' share of singletons. It is centred on c = 100 and σ = 0.65, as in humans.
   */
  public static final Prior TWO_PROCESSES =
      new Prior(List.of(0.0, 4.6, 0.62, 0.5, 0.3), List.of(3.0, 0.7, 0.25, 1.0, 0.5));

  /** The values of d on offer in the variance (1 + d k) × mean of the k-tons. */
  public static final List<Double> NOISE_LEVELS = List.of(0.0, 0.1, 0.3, 1.0, 3.0, 10.0, 30.0);

  /**
   * The prior weight of one linked process, or of two unlinked ones, against the usual pairings.
   */
  public static final double UNUSUAL_PAIRING = 0.02;

  /** No model is right to better than this share of a count, however large the count. */
  public static final double MISFIT = 0.01;

  /** The Poisson deviations above the mean from which one person's singletons are pulled in. */
  public static final double OUTLIER_DEVIATIONS = 4;

  /** With fewer genomic blocks than this, the bootstrap shows too little of their variation. */
  public static final int LEAST_BLOCKS = 8;

  /**
   * The model's own relative error for each e-fold of reach. The bootstrap cannot show it: every
   * refit has the same form below the frequencies that the pilot can see.
   */
  public static final double MODEL_ERROR = 0.04;

  /** The largest ratio of follow-up and pilot to pilot at which forecasts were tested. */
  public static final double VALIDATED_REACH = 25;

  // The arms. Chosen on random splits of one population of the same extracts: measure splits.

  /** The scaled log likelihood ratio from which drift is believed: about 1 in 2,000 by chance. */
  public static final double DRIFT_EVIDENCE = 5.4;

  /**
   * How many linked variants repeat one split between the arms, where people are too few to tell.
   */
  public static final double USUAL_SPLIT_DISPERSION = 6;

  /** The least variance over the mean that the excess ratio's interval believes. */
  public static final double LEAST_DISPERSION = 0.8;

  // Overdispersion. Chosen on the same extracts, with effects planted: measure true-power-regions.

  /**
   * At m rare alleles per person the usual variance is 1 + this × √m times the mean. The extracts'
   * means are 2 to 150, and the curve gives a whole genome's singletons a spread of about 12%.
   */
  public static final double USUAL_OVERDISPERSION = 1.5;

  /** The usual variance over the mean that comes from linkage alone. */
  public static final double USUAL_LINKAGE = 1.7;

  /** The further error in the log of a measured overdispersion. */
  public static final double DISPERSION_ERROR = 0.35;

  /**
   * The error in the share of it that is linkage, and so adds signal: about that of a share that is
   * not known at all.
   */
  public static final double LINKED_SHARE_ERROR = 0.3;

  /** The spread of real pilots around the usual overdispersion, in its log. */
  public static final double ASSUMED_DISPERSION_ERROR = 0.8;

  // Power. Chosen on genotypes simulated from the model: measure formulas.

  /** Below this effective number of variants, Welch's power is from the small-count calculation. */
  public static final double FEW_VARIANTS = 60;

  /** From this number it is from the non-central t alone; in between, the two are blended. */
  public static final double MANY_VARIANTS = 120;

  /** Below this the noise of the sample variances matters more than the discreteness of counts. */
  public static final double FEW_DEGREES = 25;

  /** SKAT's second-order correction is trusted only up to this share of what it corrects. */
  public static final double MOST_SKAT_GAIN = 0.05;

  /**
   * Past this ratio of the arms, the saddlepoint in SKAT's formula is too far from the exact null.
   */
  public static final double MOST_SKAT_FORMULA_RATIO = 1.25;

  // SKAT-O. Chosen on its rate of rejection in simulated genes without an effect: measure levels.

  /** The MAC up to which SAIGE-GENE+ collapses variants by default. */
  public static final int MOST_COLLAPSED_MAC = 10;

  /** Below that, one more copy is collapsed each time the ratio of the arms grows by this. */
  public static final double RATIO_PER_COLLAPSED_COPY = 2;

  // Each class of coding variant. Fitted to gnomAD: measure classes.

  /**
   * A class of variant over the whole exome.
   *
   * @param processes the mass, concentration and discount of each beta process in its spectrum
   * @param counted the variants that the v2.1.1 constraint table counts in all its genes
   * @param growth the power of the number of people by which those grew to v4.1
   */
  public record Exome(List<List<Double>> processes, double counted, double growth) {}

  /** The chromosomes that the spectra were fitted at. */
  public static final int CLASS_DRAWS = 15_008;

  public static final int GNOMAD_V2_PEOPLE = 125_748;
  public static final int GNOMAD_V4_PEOPLE = 730_947;

  public static final Exome LOF =
      new Exome(List.of(List.of(362.3, 1.599, 0.0), List.of(11.94, 199.4, 0.6915)), 207_310, 0.56);
  public static final Exome MISSENSE =
      new Exome(
          List.of(List.of(5756.0, 1.651, 0.0), List.of(89.86, 973.7, 0.6296)), 5_118_210, 0.45);
  public static final Exome SYNONYMOUS =
      new Exome(
          List.of(List.of(1309.0, 1.612, 0.0), List.of(41.95, 300.5, 0.6468)), 2_419_668, 0.4);

  // From gnomAD to another cohort. Chosen on the loss-of-function frequencies of every second gene
  // in UK Biobank: measure cohorts.

  /** The MAF up to which a constraint table's cumulative frequency is taken to reach. */
  public static final double REFERENCE_MAF = 0.01;

  /** The standard deviation of a gene's log frequency around what a sites file implies. */
  public static final double BETWEEN_COHORTS = 1.0;

  /** The same around what a constraint table's number of variants implies. */
  public static final double COUNTS_ERROR = 0.8;

  /** The same around its cumulative frequency. */
  public static final double FREQUENCY_ERROR = 1.2;

  /**
   * The correlation of two such errors, since every source misses what is peculiar to the
   * follow-up.
   */
  public static final double SHARED_ERROR = 0.6;

  /** The squared coefficient of variation of a gene's rate around the table's, beyond counting. */
  public static final double REFERENCE_VARIATION = 0.1;

  /** The standard deviation of the log of a factor by which all genes may be off together. */
  public static final double COMMON_ERROR = 0.3;

  private Tuning() {}
}
