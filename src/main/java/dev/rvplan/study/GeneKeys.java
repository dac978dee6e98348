package dev.rvplan.study;

import static dev.rvplan.study.ValueTypes.BELOW_ONE;
import static dev.rvplan.study.ValueTypes.COPIES;
import static dev.rvplan.study.ValueTypes.FLAG;
import static dev.rvplan.study.ValueTypes.SHARE;
import static dev.rvplan.study.ValueTypes.TEXT;
import static dev.rvplan.study.ValueTypes.TEXTS;
import static dev.rvplan.study.ValueTypes.choice;
import static dev.rvplan.study.ValueTypes.range;
import static dev.rvplan.study.ValueTypes.whole;

import dev.rvplan.model.VariantClass;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The keys of the {@code regions}, {@code masks} and {@code reference} sections, and of an effect.
 */
final class GeneKeys {
  /** Stands for each mask's own name. */
  static final String MASK = "masks." + Keys.NAME;

  /** The keys of a mask that choose its variants. */
  static final List<String> FILTERS =
      List.of("consequences", "info", "snvs_only", "within", "mask", "mask_file");

  static final List<Key> EFFECT =
      List.of(
          new Key(
              "odds_ratio",
              range(0.001, 1000),
              "The assumed odds ratio of a causal allele, in place of fitted cases."),
          new Key(
              "beta",
              range(-5, 5),
              "For a measured trait: what a causal allele adds, in standard deviations."),
          new Key(
              "variance_explained",
              ValueTypes.OPEN_SHARE,
              "In place of beta: the share of the trait's variance that the causal alleles of the"
                  + " median gene explain."),
          new Key("causal_fraction", SHARE, "The share of variants that are causal. Default 1."),
          new Key("prevalence", BELOW_ONE, "The disease's prevalence. Default 0: a rare disease."),
          new Key(
              "protective_fraction",
              SHARE,
              "The share of causal variants whose effect is reversed. Default 0."),
          new Key(
              "reference_frequency",
              range(1e-5, 0.05),
              "Makes beta, or the log odds ratio, grow with -log frequency; the given effect holds"
                  + " at this frequency."),
          new Key(
              "controls",
              choice("screened", "population"),
              "Whether controls are known to be unaffected. Default screened."),
          new Key(
              "max_frequency",
              new ValueType.Numeric(0, true, 1, false, false, ""),
              "The true frequency up to which alleles have the effect. Default: the test's MAF"
                  + " limit, if it has one."));

  private GeneKeys() {}

  static List<Key> all() {
    List<Key> keys = new ArrayList<>(regions());
    keys.addAll(masks());
    EFFECT.forEach(
        key ->
            keys.add(
                new Key(
                    MASK + ".effect." + key.path(),
                    key.type(),
                    "Default: model.effect." + key.path() + ".")));
    keys.add(new Key("reference", TEXT, "Short for reference.genes."));
    keys.add(
        new Key(
            "reference.genes",
            TEXT,
            "gnomAD's constraint table, or a table with the columns gene, frequency and perhaps"
                + " mask."));
    keys.add(
        new Key(
            "reference.people",
            whole(1, 1e9),
            "The people behind a constraint table. Default: 125,748 for v2's columns, and 730,947"
                + " for v4's."));
    return keys;
  }

  private static List<Key> regions() {
    return List.of(
        new Key("regions", TEXT, "Short for regions.file."),
        new Key(
            "regions.file",
            TEXT,
            "Test gene by gene: a BED, GTF, GFF3 or set-list file, or the word annotation for the"
                + " VCF's own genes. Default with masks or a reference: the reference's genes, else"
                + " those of a mask's group file, else annotation."),
        new Key(
            "regions.objective",
            choice("discoveries", "any"),
            "Maximise the expected discoveries, the default, or the chance of at least one."),
        new Key("regions.genes", TEXTS, "The regions that the objective is about. Default all."),
        new Key(
            "regions.associated_fraction",
            new ValueType.Numeric(0, true, 1, false, false, ""),
            "The share of those regions that have the effect. Default 1."),
        new Key(
            "regions.correction",
            choice("bonferroni", "none"),
            "Whether test.level is divided by the number of regions times that of distinct masks."
                + " Default bonferroni."),
        new Key(
            "regions.between_cohorts",
            range(0, 3),
            "The standard deviation of a gene's log frequency from the pilot, or else the"
                + " reference, to the follow-up. Default: 0 for genotypes and plain tables, and"
                + " about 1 for sites files and gnomAD's tables."));
  }

  private static List<Key> masks() {
    return List.of(
        new Key(
            MASK + ".class",
            new ValueType.Choice(
                Arrays.stream(VariantClass.values()).map(VariantClass::label).toList()),
            "The mask's variants, unless it has consequences or a group file; and its column of a"
                + " constraint table. Default: its name, if that is a class."),
        new Key(MASK + ".consequences", TEXTS, "As pilot.consequences, for this mask."),
        new Key(MASK + ".info", TEXTS, "As pilot.info, for this mask."),
        new Key(MASK + ".snvs_only", FLAG, "As pilot.snvs_only, for this mask."),
        new Key(MASK + ".within", TEXT, "As pilot.within, for this mask."),
        new Key(
            MASK + ".mask",
            TEXTS,
            "The categories to take from that file, or else from regions.file; or the name of a"
                + " mask in mask_file."),
        new Key(MASK + ".mask_file", TEXT, "regenie's mask definitions."),
        new Key(
            MASK + ".max_frequency",
            new ValueType.Numeric(0, true, 0.05, false, false, ""),
            "The mask's limit on MAF. Default: the test's limit."),
        new Key(MASK + ".max_copies", COPIES, "Or its limit on MAC."));
  }
}
