package dev.rvplan.power.kernel;

import dev.rvplan.numerics.Special;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.apache.commons.statistics.distribution.BinomialDistribution;

/**
 * The null distribution of SKAT's Q = Σ w² (copies in cases − expected)², given each variant's MAC.
 * The copies of unlinked variants split binomially, and Q's tail comes from inverting the product
 * of their characteristic functions. A value of Q that has a chance of its own counts half: a
 * mid-p.
 *
 * <p>The usual mixture of χ² is far off for the few copies that rare variants have. So is a
 * saddlepoint when the arms are unequal, since the squared counts then have a long tail.
 *
 * <p>An instance keeps each MAC's transforms, and so serves many studies of one design cheaply. It
 * is for one thread.
 */
final class SkatTail {
  private static final int FREQUENCIES = 128;

  /**
   * Brings the transform down to e⁻²³ at the last frequency. Being flat at 0, it adds no variance.
   */
  private static final double[] DAMPING =
      IntStream.rangeClosed(1, FREQUENCIES)
          .mapToDouble(f -> Math.exp(-23 * Math.pow((double) f / FREQUENCIES, 4)))
          .toArray();

  /** Windows on Q come in widths of this ratio, so that studies share them. */
  private static final double WINDOW_RATIO = 1.3;

  /** Below this share of Chernoff's bound a tail is lost in the inversion's own error. */
  private static final double RESOLVED = 1e-8;

  /** Each further attempt tilts the distribution by so many e-folds over the window. */
  private static final double TILT = 9;

  private static final int MOST_TILTS = 12;
  private static final double DEVIATIONS = 12;

  private final IntToDoubleFunction weights;
  private final double caseShare;
  private final int steps;
  private final Int2ObjectOpenHashMap<Term> terms = new Int2ObjectOpenHashMap<>();

  /** One variant's part of Q. */
  private final class Term {
    final double[] values;
    final double[] chances;
    final double mean;
    final double variance;
    private final Int2ObjectOpenHashMap<double[]> transforms = new Int2ObjectOpenHashMap<>();

    Term(int copies) {
      double share = Special.clamp(caseShare, 1e-12, 1 - 1e-12);
      double deviation = Math.sqrt(copies * share * (1 - share));
      // A skewed binomial reaches a few copies further than its deviation says.
      double reach = DEVIATIONS * (deviation + DEVIATIONS / 6);
      int stride = Math.max(1, (int) (deviation / steps));
      int last = (int) Math.min(copies, copies * share + reach + 1);
      int[] inCases =
          IntStream.iterate(
                  (int) Math.max(0, copies * share - reach),
                  count -> count <= last,
                  count -> count + stride)
              .toArray();
      double weight = weights.applyAsDouble(copies);
      values =
          Arrays.stream(inCases)
              .mapToDouble(count -> Math.pow(weight * (count - copies * caseShare), 2))
              .toArray();
      chances =
          MathArrays.normalizeArray(
              Arrays.stream(inCases)
                  .mapToDouble(BinomialDistribution.of(copies, share)::probability)
                  .toArray(),
              1);
      mean = Special.moment(chances, values, 1);
      variance = Math.max(0, Special.moment(chances, values, 2) - mean * mean);
    }

    /**
     * The real and imaginary parts in turn, of a distribution; and last, the log of its tilted
     * mass.
     */
    double[] transform(int window, int tilts) {
      return transforms.computeIfAbsent(
          window * 2 * MOST_TILTS + tilts, key -> compute(width(window), tilts));
    }

    private double[] compute(double width, int tilts) {
      double[] transform = new double[2 * FREQUENCIES + 1];
      double mass = 0;
      for (int node = 0; node < values.length; node++) {
        // A term that alone passes the window's end need go no further, and must not wrap around.
        double value = Math.min(values[node], mean + width) / width;
        double weight = chances[node] * Math.exp(TILT * tilts * (value - mean / width));
        double cos = Math.cos(Math.PI * value);
        double sin = Math.sin(Math.PI * value);
        double real = weight;
        double imaginary = 0;
        mass += weight;
        for (int f = 0; f < FREQUENCIES && weight > 1e-18; f++) {
          double next = real * cos - imaginary * sin;
          imaginary = real * sin + imaginary * cos;
          real = next;
          transform[2 * f] += real;
          transform[2 * f + 1] += imaginary;
        }
      }
      for (int i = 0; i < 2 * FREQUENCIES; i++) {
        transform[i] /= mass;
      }
      transform[2 * FREQUENCIES] = Math.log(mass) + TILT * tilts * mean / width;
      return transform;
    }
  }

  /** Sets up the null, with a high MAC split at so many steps to a standard deviation. */
  SkatTail(IntToDoubleFunction weights, double caseShare, int steps) {
    this.steps = steps;
    this.weights = weights;
    this.caseShare = caseShare;
  }

  private static double width(int window) {
    return Math.pow(WINDOW_RATIO, window);
  }

  private Term term(int copies) {
    return terms.computeIfAbsent(copies, Term::new);
  }

  /**
   * The p-value of a Q.
   *
   * @param copies the distinct MACs
   * @param variants how many variants have each
   * @param enough a bound at which it need not be worked out further
   */
  double pValue(double q, int[] copies, int[] variants, double enough) {
    double mean = 0;
    double variance = 0;
    for (int i = 0; i < copies.length; i++) {
      if (variants[i] > 0) {
        Term term = term(copies[i]);
        mean += variants[i] * term.mean;
        variance += variants[i] * term.variance;
      }
    }
    if (!(variance > 1e-12 * mean * mean)) {
      return mean > 0 ? 0.5 : 1;
    }
    double deviation = Math.sqrt(variance);
    double start = Math.max(0, mean - 7 * deviation);
    int window =
        (int)
            Math.ceil(
                Math.log(1.15 * (Math.max(q, mean + 3 * deviation) - start))
                    / Math.log(WINDOW_RATIO));
    double chance = 1;
    for (int tilts = 0; q > start && tilts < MOST_TILTS && chance > enough; tilts++) {
      double[] product = product(copies, variants, window, tilts);
      double width = width(window);
      double tilted = beyond(product, q / width, start / width + 1.85, TILT * tilts);
      chance =
          Math.exp(product[2 * FREQUENCIES] - TILT * tilts * q / width)
              * Math.max(tilted, RESOLVED);
      if (tilted > RESOLVED) {
        break;
      }
    }
    return Math.min(1, chance);
  }

  private double[] product(int[] copies, int[] variants, int window, int tilts) {
    double[] product = new double[2 * FREQUENCIES + 1];
    for (int f = 0; f < FREQUENCIES; f++) {
      product[2 * f] = 1;
    }
    for (int i = 0; i < copies.length; i++) {
      double[] power = variants[i] > 0 ? term(copies[i]).transform(window, tilts) : product;
      for (int left = variants[i]; left > 0; left /= 2) {
        if (left % 2 == 1) {
          multiply(product, power);
        }
        if (left > 1) {
          double[] squared = power.clone();
          multiply(squared, power);
          power = squared;
        }
      }
    }
    return product;
  }

  private static void multiply(double[] into, double[] by) {
    for (int i = 0; i < 2 * FREQUENCIES; i += 2) {
      double real = into[i] * by[i] - into[i + 1] * by[i + 1];
      into[i + 1] = into[i] * by[i + 1] + into[i + 1] * by[i];
      into[i] = real;
    }
    into[2 * FREQUENCIES] += by[2 * FREQUENCIES];
  }

  /**
   * ∫ exp(−tilt (x − from)) f(x) dx between two points, for the density f of period 2 with this
   * transform.
   */
  private static double beyond(double[] transform, double from, double to, double tilt) {
    double fall = Math.exp(-tilt * (to - from));
    return (tilt == 0 ? to - from : (1 - fall) / tilt) / 2
        + edge(transform, from, tilt)
        - fall * edge(transform, to, tilt);
  }

  private static double edge(double[] transform, double at, double tilt) {
    double cos = Math.cos(Math.PI * at);
    double sin = -Math.sin(Math.PI * at);
    double real = 1;
    double imaginary = 0;
    double sum = 0;
    for (int f = 0; f < FREQUENCIES; f++) {
      double next = real * cos - imaginary * sin;
      imaginary = real * sin + imaginary * cos;
      real = next;
      double frequency = Math.PI * (f + 1);
      sum +=
          DAMPING[f]
              * (tilt * (transform[2 * f] * real - transform[2 * f + 1] * imaginary)
                  + frequency * (transform[2 * f] * imaginary + transform[2 * f + 1] * real))
              / (tilt * tilt + frequency * frequency);
    }
    return sum;
  }
}
