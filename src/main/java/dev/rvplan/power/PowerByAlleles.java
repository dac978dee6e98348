package dev.rvplan.power;

import dev.rvplan.calling.FalseCalls;
import dev.rvplan.model.ArmDraws;
import dev.rvplan.model.Design;
import dev.rvplan.model.FrequencyNodes;
import dev.rvplan.model.Rarity;
import dev.rvplan.model.RateMeasure;
import dev.rvplan.numerics.Special;
import dev.rvplan.numerics.Variates;
import dev.rvplan.simulate.DrawnGene;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Power in genes whose haplotypes are drawn: each adds its terms to the sums of a {@link
 * GeneFormula}.
 */
final class PowerByAlleles implements MaskPower {
  private static final int NETS = 2 * DrawnGene.MOST_NET + 1;
  private static final int BRIEF_STUDIES = 600;

  /**
   * From this relative variance on, a gene's copies hang on whether one allele passes the limit.
   */
  private static final double HANGING = 0.03;

  private final MaskModel mask;
  private final Design design;
  private final GeneFormula formula;
  private final ArmDraws followUp;
  private final int[] orders;
  private final double[] sums;

  /** Multiply a gene's seen and unseen haplotypes. */
  private final double seenFactor;

  private double unseenFactor;

  /** By net effect and node. */
  private final CalledCopies[] @Nullable [] called = new CalledCopies[NETS][];

  private final double[] @Nullable [] terms = new double[NETS][];
  private final double[] @Nullable [] carried = new double[NETS][];
  private final FalseCalls falseCalls;
  private final CalledCopies falseSite;
  private final double[] falseTerms;
  private final double[] penalties = {Double.NaN, Double.NaN};

  PowerByAlleles(MaskModel mask, Design design, GeneFormula formula) {
    this(mask, design, formula, 1);
  }

  private PowerByAlleles(MaskModel mask, Design design, GeneFormula formula, double factor) {
    this.mask = mask;
    this.design = design;
    this.formula = formula;
    followUp = mask.scenario().protocol().draws(design);
    orders = formula.orders();
    sums = new double[orders.length];
    seenFactor = factor / mask.scenario().dispersion().overall();
    unseenFactor = seenFactor;
    falseCalls = mask.scenario().protocol().calling().falseCalls(design.depth());
    falseSite = CalledCopies.ofFalseSite(falseCalls, mask.test(), design, followUp.count());
    falseTerms = new double[orders.length];
    if (falseSite.kept() > 0) {
      formula.terms(falseSite, falseTerms, 0);
    }
  }

  /** A refit changes little but how much is still unseen. */
  @Override
  public MaskPower under(MaskModel other, double factor) {
    PowerByAlleles power = new PowerByAlleles(other, design, formula, factor);
    if (Objects.equals(other.scenario().effect(), mask.scenario().effect())
        && other.model().components().equals(mask.model().components())) {
      terms(0);
      terms(1);
      System.arraycopy(called, 0, power.called, 0, NETS);
      System.arraycopy(terms, 0, power.terms, 0, NETS);
    }
    if (!other.model().base().equals(other.fit().measure())) {
      power.unseenFactor *= unseen(other.model().base()) / unseen(other.fit().measure());
    }
    return power;
  }

  private double unseen(RateMeasure measure) {
    double[] weights = FrequencyNodes.weights(measure);
    double sum = 1e-300;
    for (int node = 0; node < weights.length; node++) {
      sum +=
          weights[node]
              * called(0)[node].copies()
              * Math.exp(-mask.fit().pilot().read() * FrequencyNodes.at(node));
    }
    return sum;
  }

  private CalledCopies[] called(int net) {
    CalledCopies[] known = called[net + DrawnGene.MOST_NET];
    if (known == null) {
      known = new CalledCopies[FrequencyNodes.COUNT];
      for (int node = 0; node < known.length; node++) {
        known[node] = mask.called(net, node, followUp);
      }
      called[net + DrawnGene.MOST_NET] = known;
    }
    return known;
  }

  private double[] terms(int net) {
    double[] known = terms[net + DrawnGene.MOST_NET];
    if (known == null) {
      CalledCopies[] each = called(net);
      known = new double[each.length * orders.length];
      for (int node = 0; node < each.length; node++) {
        if (each[node].kept() > 0) {
          formula.terms(each[node], known, node * orders.length);
        }
      }
      terms[net + DrawnGene.MOST_NET] = known;
    }
    return known;
  }

  private double falseSites(DrawnGene gene) {
    return falseCalls.sites() * mask.bases() * gene.share();
  }

  private double[] sum(DrawnGene gene) {
    int width = sums.length;
    for (int sum = 0; sum < width; sum++) {
      sums[sum] = falseSites(gene) * falseTerms[sum];
    }
    double[] neutral = terms(0);
    double[] causal = terms(1);
    for (int entry = 0; entry < gene.size(); entry++) {
      int net = gene.net(entry);
      double[] own = net == 0 ? neutral : net == 1 ? causal : terms(net);
      int at = gene.node(entry) * width;
      add(own, at, count(gene, entry), gene.variants(entry));
    }
    return sums;
  }

  private double count(DrawnGene gene, int entry) {
    return gene.count(entry) * (entry < gene.seen() ? seenFactor : unseenFactor);
  }

  private void add(double[] own, int at, double count, int variants) {
    for (int sum = 0; sum < sums.length; sum++) {
      double term = count * own[at + sum];
      for (int order = 0; variants > 1 && order < orders[sum]; order++) {
        term *= variants;
      }
      sums[sum] += term;
    }
  }

  /**
   * A founder allele near the limit on copies is either in the test or out of it, so both are
   * weighed.
   */
  private double exact(DrawnGene gene, boolean brief) {
    int founder = formula.limitVariance(sum(gene)) > HANGING ? mostInDoubt(gene) : -1;
    if (founder < 0) {
      return formula.exact(sums, gene.noise(), brief);
    }
    CalledCopies copies = called(gene.net(founder))[gene.node(founder)];
    double kept =
        CalledCopies.atMost(copies.mean(), mask.test().rarity().mostCopiesIn(followUp.count()));
    double all = sums[0];
    add(
        terms(gene.net(founder)),
        gene.node(founder) * sums.length,
        -count(gene, founder),
        gene.variants(founder));
    if (sums[0] < 1e-7 * all) {
      // What is left is mostly the error of rounding.
      Arrays.fill(sums, 0);
    }
    double without = Special.normal(formula.exact(sums, gene.noise(), brief));
    double[] whole = new double[sums.length];
    formula.terms(copies.givenKept(kept), whole, 0);
    add(whole, 0, count(gene, founder), gene.variants(founder));
    return Evaluation.probitOf(
        (1 - kept) * without + kept * Special.normal(formula.exact(sums, gene.noise(), brief)));
  }

  /** The single haplotype whose passing the limit matters most, or −1. */
  private int mostInDoubt(DrawnGene gene) {
    int found = -1;
    double most = 0;
    for (int entry = 0; entry < gene.size(); entry++) {
      double doubt = called(gene.net(entry))[gene.node(entry)].excessVariance();
      if (doubt > most && Math.abs(gene.count(entry) / gene.shift() - 1) < 0.01) {
        found = entry;
        most = doubt;
      }
    }
    return found;
  }

  @Override
  public double probit(DrawnGene gene, Grade grade, boolean held) {
    double probit =
        grade == Grade.RANK ? formula.rough(sum(gene)) : exact(gene, grade == Grade.BRIEF);
    return held ? probit - penalty(grade == Grade.RANK) : probit;
  }

  /** The middle gene's, for all. */
  private double penalty(boolean rough) {
    int which = rough ? 0 : 1;
    if (Double.isNaN(penalties[which])) {
      penalties[which] =
          mask.test().method().nullRate(false) != TestMethod.NullRate.CORRECTED
              ? 0
              : new Evaluation(mask.test(), mask.scenario(), design)
                  .penalty(mask.fit().typicalShare(), rough);
    }
    return penalties[which];
  }

  @Override
  public int simulatedStudies() {
    return formula.onCounts() == null ? 0 : VariantDraws.Studies.REPORTED.count();
  }

  /** The simulated variants are unlinked, and so is the formula that they are compared with. */
  @Override
  public Correction correction(DoubleFunction<DrawnGene> genes, Grade grade) {
    GeneFormula.OnCounts test = formula.onCounts();
    if (test == null || grade == Grade.RANK) {
      return Correction.NONE;
    }
    PowerByAlleles plain =
        new PowerByAlleles(mask, design, formula, mask.scenario().dispersion().overall());
    int studies = grade == Grade.BRIEF ? BRIEF_STUDIES : simulatedStudies();
    Correction.Builder found = new Correction.Builder();
    for (int study = 0; study < studies; study++) {
      DrawnGene gene = genes.apply((study + 0.5) / studies).whole();
      double probit = formula.rough(plain.sum(gene));
      if (Correction.covers(probit)) {
        found.add(probit, rejects(test, gene, new Variates(0, study)));
      }
    }
    return found.build();
  }

  private boolean rejects(GeneFormula.OnCounts test, DrawnGene gene, Variates random) {
    CountedGene study = new CountedGene(test, mask.test().rarity(), followUp.count(), random);
    study.add(falseSite, (int) falseSites(gene));
    for (int entry = 0; entry < gene.size(); entry++) {
      study.add(called(gene.net(entry))[gene.node(entry)], (int) gene.count(entry));
    }
    return study.rejects();
  }

  @Override
  public double rareVariants(DrawnGene gene) {
    double sum = falseSites(gene) * carried(falseSite);
    for (int entry = 0; entry < gene.size(); entry++) {
      int net = gene.net(entry);
      double[] own = carried[net + DrawnGene.MOST_NET];
      if (own == null) {
        own = Arrays.stream(called(net)).mapToDouble(this::carried).toArray();
        carried[net + DrawnGene.MOST_NET] = own;
      }
      sum += gene.count(entry) * gene.variants(entry) * own[gene.node(entry)];
    }
    return sum;
  }

  /** The arms in which a variant is both carried and kept. */
  private double carried(CalledCopies each) {
    Rarity rarity = mask.test().rarity();
    int most = rarity.mostCopiesIn(followUp.count());
    DoubleUnaryOperator kept =
        mean ->
            CalledCopies.atMost(mean, most) - CalledCopies.atMost(mean, rarity.leastCopies() - 1);
    return each.kept() == 0
        ? 0
        : 2 * kept.applyAsDouble(each.mean())
            - Math.exp(-each.inCases()) * kept.applyAsDouble(each.inControls())
            - Math.exp(-each.inControls()) * kept.applyAsDouble(each.inCases());
  }
}
