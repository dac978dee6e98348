package dev.rvplan.study;

import static dev.rvplan.study.ValueTypes.AMOUNT;
import static dev.rvplan.study.ValueTypes.DEPTH;
import static dev.rvplan.study.ValueTypes.FLAG;
import static dev.rvplan.study.ValueTypes.SHARE;
import static dev.rvplan.study.ValueTypes.TEXT;
import static dev.rvplan.study.ValueTypes.TEXTS;
import static dev.rvplan.study.ValueTypes.choice;
import static dev.rvplan.study.ValueTypes.whole;

import dev.rvplan.pilot.Spectrum;
import dev.rvplan.regions.ChromosomeSet;
import java.util.List;

/** The keys of the {@code pilot} section. */
final class PilotKeys {
  private PilotKeys() {}

  static List<Key> all() {
    return List.of(
        new Key(
            "pilot.genotypes",
            TEXTS,
            "VCF, BCF or PLINK files, or globs. With {stage} in it, a pattern that finds the"
                + " study's stages."),
        new Key(
            "pilot.spectra",
            TEXTS,
            "Instead of genotypes: spectrum tables, dadi files, histograms, .acount files or"
                + " sites-only VCFs."),
        new Key("pilot.samples", TEXT, "The sample sheet. It may hold {stage} too."),
        new Key(
            "pilot.depth",
            DEPTH.or("auto"),
            "The pilot's mean depth; auto takes it from FORMAT/DP. Default: its calls are taken as"
                + " complete."),
        new Key(
            "pilot.sample_column",
            TEXT,
            "The sheet's column of sample names. Default: found by its name."),
        new Key(
            "pilot.status_column",
            TEXT,
            "The sheet's column of statuses. Default: found by its name or values."),
        new Key("pilot.group_by", TEXT, "The sheet's column to group by, instead of its status."),
        new Key(
            "pilot.ancestry",
            TEXTS,
            "The sheet's column of ancestries, or the populations of a sites file, which together"
                + " are then its controls."),
        new Key("pilot.cases", TEXT, "The group, population or cohort that is the cases."),
        new Key("pilot.controls", TEXT, "The group, population or cohort that is the controls."),
        new Key(
            "pilot.status_coding",
            choice("binary", "plink"),
            "Whether 1 means a case (binary: 1/0) or a control (plink: 2/1). Default: told from the"
                + " values."),
        new Key(
            "pilot.draws",
            whole(1, Spectrum.MOST_DRAWS),
            "The chromosomes behind a bare histogram."),
        new Key(
            "pilot.min_dp",
            whole(0, 1e6),
            "Genotypes with a lower DP, or else sum of AD, count as missing."),
        new Key("pilot.min_gq", whole(0, 1e6), "Genotypes with a lower GQ count as missing."),
        new Key(
            "pilot.min_call_rate",
            SHARE,
            "Records with a lower share of called chromosomes are skipped."),
        new Key("pilot.snvs_only", FLAG, "Count single-base changes alone."),
        new Key("pilot.fold", FLAG, "Count the minor allele instead of ALT."),
        new Key(
            "pilot.missing_as_reference",
            FLAG,
            "Take missing calls as the reference, as is right for merged single-sample files."),
        new Key(
            "pilot.within", TEXT, "A BED or other region file; variants outside it are skipped."),
        new Key(
            "pilot.mask",
            TEXTS,
            "The categories to count, in regenie's annotation file or a SAIGE group file; or the"
                + " name of a mask in pilot.mask_file."),
        new Key("pilot.mask_file", TEXT, "regenie's mask definitions."),
        new Key(
            "pilot.autosomes",
            whole(1, ChromosomeSet.MOST_AUTOSOMES),
            "How many autosomes the species has. Default: told from the contigs."),
        new Key(
            "pilot.info",
            TEXTS,
            "Conditions that must all hold, on INFO or on the fields of one entry of the"
                + " annotation, such as AF<0.01, !DB or 'REVEL>0.5 or LoF=HC'."),
        new Key(
            "pilot.consequences",
            TEXTS,
            "VEP, SnpEff, bcftools or ANNOVAR consequences or impacts, of which a variant must have"
                + " one."),
        new Key(
            "pilot.project",
            whole(1, Spectrum.MOST_DRAWS),
            "Project each cohort down to so many chromosomes."),
        new Key(
            "pilot.stages",
            ValueType.Plain.ITEMS,
            "The completed stages, in order; with a pattern, the details of some of them."),
        new Key("pilot.stages[].name", TEXT, "The stage's name. Default: its number."),
        new Key("pilot.stages[].genotypes", TEXTS, "Its files."),
        new Key("pilot.stages[].samples", TEXT, "Its sample sheet. Default: pilot.samples."),
        new Key("pilot.stages[].depth", DEPTH.or("auto"), "Its mean depth. Default: pilot.depth."),
        new Key(
            "pilot.stages[].cost",
            AMOUNT,
            "What it cost. Default: worked out from cost and its depth."));
  }
}
