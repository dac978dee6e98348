package dev.rvplan.cli;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Require;
import dev.rvplan.common.Words;
import dev.rvplan.model.Demography;
import dev.rvplan.model.EffectScale;
import dev.rvplan.model.Inheritance;
import dev.rvplan.model.Phenotype;
import dev.rvplan.regions.Contigs;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/**
 * The options of {@code rvplan power} for trios, recessive genes, chromosome X and clinical
 * effects.
 */
final class FamilyOptions {
  @Option(
      names = "--relative-risk",
      paramLabel = "R",
      split = ",",
      order = 20,
      description = "In place of --odds-ratio: a carrier's risk over the population's.")
  private final List<Double> relativeRisks = new ArrayList<>();

  @Option(
      names = "--penetrance",
      paramLabel = "RISK",
      split = ",",
      order = 21,
      description = "In its place, with --prevalence: a carrier's risk.")
  private final List<Double> penetrances = new ArrayList<>();

  @Option(
      names = "--case-share",
      paramLabel = "SHARE",
      split = ",",
      order = 22,
      description =
          "In its place: the share of the cases that the gene explains. --frequency may then be 0.")
  private final List<Double> caseShares = new ArrayList<>();

  @Option(
      names = "--prevalence",
      paramLabel = "K",
      order = 23,
      description =
          "The disease's. --frequency is then the population's, and controls are unaffected.")
  private double prevalence;

  @Option(
      names = "--mutation-rate",
      paramLabel = "MU",
      split = ",",
      order = 24,
      description =
          "For trios: the gene's qualifying mutations on one chromosome in one generation.")
  final List<Double> rates = new ArrayList<>();

  @Option(
      names = "--trios",
      paramLabel = "N",
      split = ",",
      order = 25,
      description =
          "The trios. --call-probability is then the share of new mutations that are found.")
  final List<Double> trios = new ArrayList<>();

  @Option(
      names = "--inheritance",
      paramLabel = "dominant|recessive",
      order = 26,
      description = "recessive counts the people with an allele on every copy. Default dominant.")
  private String inheritance = "";

  @Option(
      names = "--inbreeding",
      paramLabel = "F",
      split = ",",
      order = 27,
      description = "For a recessive gene: the inbreeding coefficient. Default 0.")
  final List<Double> inbreeding = new ArrayList<>();

  @Option(
      names = "--chromosome",
      paramLabel = "autosome|X",
      order = 28,
      description = "On X males have one copy. Default autosome.")
  private String chromosome = "";

  @Option(
      names = "--male-fraction",
      paramLabel = "SHARE",
      split = ",",
      order = 29,
      description = "The share of males in both arms, or of sons among trios. Default 0.5.")
  final List<Double> males = new ArrayList<>();

  boolean ofTrios() {
    return !rates.isEmpty() || !trios.isEmpty();
  }

  boolean recessive() {
    return inheritance.equalsIgnoreCase("recessive");
  }

  private boolean onX() {
    return Contigs.canonical(chromosome).equals("X");
  }

  /** Whether any of these options was given. */
  boolean given() {
    return ofTrios()
        || !(inheritance + chromosome).isEmpty()
        || prevalence > 0
        || !inbreeding.isEmpty()
        || !males.isEmpty()
        || !bySize(List.of()).isEmpty();
  }

  private Map<EffectScale, List<Double>> bySize(List<Double> oddsRatios) {
    Map<EffectScale, List<Double>> all =
        new EnumMap<>(
            Map.of(
                EffectScale.ODDS_RATIO,
                oddsRatios,
                EffectScale.RELATIVE_RISK,
                relativeRisks,
                EffectScale.PENETRANCE,
                penetrances,
                EffectScale.CASE_SHARE,
                caseShares));
    all.values().removeIf(List::isEmpty);
    return all;
  }

  private static String option(EffectScale scale) {
    return "--" + Words.keyword(scale);
  }

  /** The disease, once the options are known to go together. */
  Phenotype phenotype(List<Double> oddsRatios) {
    Set<EffectScale> scales = bySize(oddsRatios).keySet();
    if (scales.size() > 1) {
      throw new BadInputException(
          Words.all(scales.stream().map(FamilyOptions::option).toList())
              + " conflict: each gives the size of the effect; keep one");
    }
    refuse(
        !inheritance.matches("(?i)|dominant|recessive"),
        "--inheritance is " + Words.quote(inheritance) + "; it must be dominant or recessive");
    refuse(
        !onX() && !chromosome.matches("(?i)|autosom(e|al)|(chr)?([1-9]|1\\d|2[0-2])"),
        "--chromosome is " + Words.quote(chromosome) + "; it must be X or autosome");
    refuse(
        !inbreeding.isEmpty() && !recessive(),
        "--inbreeding is for a recessive gene; add --inheritance recessive, or remove it");
    refuse(
        ofTrios() && recessive(),
        "trios count single new mutations, so they cannot plan a recessive gene; give --frequency,"
            + " --cases and --controls");
    refuse(
        ofTrios() && !oddsRatios.isEmpty(),
        "--odds-ratio is for cases and controls; for trios, give --relative-risk");
    refuse(
        !penetrances.isEmpty() && prevalence == 0,
        "--penetrance needs the prevalence to set it against; add --prevalence");
    Require.belowOne("--prevalence", prevalence);
    relativeRisks.forEach(
        value ->
            Require.between("--relative-risk", value, 1e-4, prevalence > 0 ? 1 / prevalence : 1e6));
    penetrances.forEach(
        value ->
            Require.that(value > 0 && value <= 1, "--penetrance", "above 0 and at most 1", value));
    caseShares.forEach(value -> Require.openUnit("--case-share", value));
    rates.forEach(
        value ->
            Require.that(
                value > 0 && value <= 0.01,
                "--mutation-rate",
                "above 0 and at most 0.01, such as 2.5e-6",
                value));
    trios.forEach(value -> PowerCommand.requirePeople("--trios", value, 2));
    inbreeding.forEach(value -> Require.between("--inbreeding", value, 0, 1));
    males.forEach(value -> Require.between("--male-fraction", value, 0, 1));
    return Phenotype.disease(
        scales.stream()
            .findFirst()
            .orElse(ofTrios() ? EffectScale.RELATIVE_RISK : EffectScale.ODDS_RATIO),
        ofTrios()
            ? Inheritance.DE_NOVO
            : recessive() ? Inheritance.RECESSIVE : Inheritance.DOMINANT,
        prevalence);
  }

  private static void refuse(boolean broken, String message) {
    if (broken) {
      throw new BadInputException(message);
    }
  }

  /** The effects that were given, in whichever way, as factors. */
  List<Double> factors(List<Double> oddsRatios) {
    Phenotype phenotype = phenotype(oddsRatios);
    return bySize(oddsRatios).getOrDefault(phenotype.scale(), List.of()).stream()
        .map(phenotype::factor)
        .toList();
  }

  /** The share of people who have one copy of the gene, given that of males if there is one. */
  double hemizygous(Optional<Double> share) {
    return onX() ? share.orElse(Demography.USUAL.maleCases()) : 0;
  }

  /** The options of trios that were left out. */
  List<String> unknowns(boolean hasEffect) {
    return Stream.of(
            rates.isEmpty() ? "--mutation-rate" : "",
            hasEffect ? "" : "--relative-risk",
            trios.isEmpty() ? "--trios" : "")
        .filter(name -> !name.isEmpty())
        .toList();
  }
}
