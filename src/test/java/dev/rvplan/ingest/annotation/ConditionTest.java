package dev.rvplan.ingest.annotation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Warning;
import dev.rvplan.pilot.Pilot;
import dev.rvplan.study.Study;
import dev.rvplan.testing.Pilots;
import dev.rvplan.testing.Shell;
import dev.rvplan.testing.Vcf;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Conditions on the fields of an annotation, and the classes of variant. Each allele is known by
 * its copies.
 */
class ConditionTest {
  private static final String CSQ =
      "Format:"
          + " Allele|Consequence|SYMBOL|Feature|BIOTYPE|LoF|REVEL|am_class|SIFT|Ensembl_transcriptid|MPC_score|gnomADg_AF";

  @TempDir Path folder;

  private static Vcf annotated() {
    return Vcf.of(0)
        .info("AC", "A", "Integer", "")
        .info("AN", "1", "Integer", "")
        .info("CSQ", ".", "String", CSQ)
        .info("gnomADg_AF", ".", "String", "AF field from a custom file");
  }

  private Path sites(Vcf header, String... infos) throws IOException {
    IntStream.range(0, infos.length)
        .forEach(
            site ->
                header.record(
                    "1 %d A C PASS AC=%d;AN=1000;%s"
                        .formatted(5000 * (site + 1), site + 1, infos[site])));
    return header.write(folder.resolve("sites.vcf"));
  }

  private Path vep() throws IOException {
    return sites(
        annotated(),
        "CSQ=C|stop_gained|A|T1|protein_coding|HC||||||0.001",
        "CSQ=C|stop_gained|A|T1|protein_coding|LC",
        "CSQ=C|missense_variant|A|T1|protein_coding||0.9|likely_benign|deleterious(0.01)|T1&T2|0.5&3|0.2",
        "CSQ=C|missense_variant|A|T2.4|protein_coding||0.1|likely_pathogenic|tolerated(0.3)|T1&T2|0.5&3|",
        "CSQ=C|missense_variant|A|T1|protein_coding||0.1,C|intron_variant|B|T9|protein_coding||0.9",
        "CSQ=C|splice_donor_variant&non_coding_transcript_variant|A|T3|retained_intron,C|missense_variant|A|T1|protein_coding||.&0.7",
        "CSQ=C|stop_gained|A|T4|nonsense_mediated_decay",
        "CSQ=C|intron_variant|A|T1|protein_coding|||w&x|a&b|T1&T2",
        "CSQ=.");
  }

  private static String selected(Path file, List<String> conditions, String... consequences) {
    return Pilots.ktons(
            Pilots.count(Pilots.withRules(file, Pilots.filters(conditions, List.of(consequences)))))
        .keySet()
        .stream()
        .sorted()
        .map(String::valueOf)
        .collect(Collectors.joining());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "LoF=HC;1",
        "CSQ/lof;12",
        "!LoF;3456789",
        "REVEL>0.5;356",
        "Consequence=missense_variant and REVEL>0.5;36",
        "REVEL>0.5 AND SYMBOL=B;5",
        "class=lof or class=missense and (REVEL>0.5 or am_class=likely_pathogenic);1346",
        "(LoF=HC || LoF=LC) && AC>1;2",
        "SIFT=deleterious;3",
        "SIFT>0.05;4",
        "MPC_score>2;4",
        "SIFT=b;8",
        "am_class=x;8",
        "gnomADg_AF<0.01;1",
        "INFO/AC>6 or am_class='likely_benign';3789"
      })
  void allPartsAreJudgedInOneEntry(String condition, String copies) throws IOException {
    assertThat(selected(vep(), List.of(condition))).isEqualTo(copies);
  }

  @Test
  void soAreSeveralConditionsAndTheConsequence() throws IOException {
    assertThat(selected(vep(), List.of("REVEL>0.5"), "missense")).isEqualTo("36");
    assertThat(selected(vep(), List.of("REVEL>0.5", "Feature=T1"))).isEqualTo("36");
  }

  @Test
  void aClassIsAsInGnomadAndAMaskCountsInTheEntrysOwnGene() throws IOException {
    vep();
    Study study =
        Study.parse(
            folder.resolve("study.yaml").toString(),
            """
            pilot: {spectra: sites.vcf}
            masks: {lof: {}, missense: {}, all: {consequences: [stop_gained, splice_donor]}, scored: {info: REVEL>0.5}, damaging: {class: missense, info: REVEL>0.5}}
            effect: {odds_ratio: 2}
            design: {cases: 9, controls: 9, depth: 9}
            """);
    Pilot pilot = Pilots.count(study.source().orElseThrow());
    assertThat(pilot.genes().masks())
        .extracting(mask -> new TreeSet<>(mask.controls().spectrum().ktons().keySet()).toString())
        .containsExactly("[1]", "[3, 4, 5, 6]", "[1, 2, 6, 7]", "[3, 5, 6]", "[3, 6]");
    assertThat(pilot.genes().regions())
        .extracting(region -> region.name() + region.variants())
        .containsExactly("A7", "B1");
    assertThat(pilot.warnings())
        .filteredOn(warning -> warning.code().equals("lof-left-out"))
        .singleElement()
        .extracting(Warning::message)
        .asString()
        .contains("took out 3 ");
  }

  @Test
  void snpSiftsValuesGoWithSnpEffsTranscripts() throws IOException {
    Path file =
        sites(
            Vcf.of(0)
                .info("AC", "A", "Integer", "")
                .info("AN", "1", "Integer", "")
                .info(
                    "ANN",
                    ".",
                    "String",
                    "'Allele | Annotation | Gene_Name | Feature_ID | Transcript_BioType'")
                .info("dbNSFP_REVEL_score", "A", "Float", "")
                .info("dbNSFP_Ensembl_transcriptid", "A", "String", ""),
            "ANN=C|missense_variant|A|T1.2|protein_coding;dbNSFP_REVEL_score=0.9,.,0.2;dbNSFP_Ensembl_transcriptid=T1,T2,T3",
            "ANN=C|missense_variant|A|T3.1|protein_coding;dbNSFP_REVEL_score=0.9,.,0.2;dbNSFP_Ensembl_transcriptid=T1,T2,T3",
            "ANN=C|missense_variant|A|NM_1|Coding;dbNSFP_REVEL_score=.,0.8;dbNSFP_Ensembl_transcriptid=T1,T2");
    assertThat(selected(file, List.of("dbNSFP_REVEL_score>0.5"))).isEqualTo("13");
    assertThat(selected(file, List.of("Transcript_BioType=protein_coding"))).isEqualTo("12");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "REVL>0.5;nor is that a field of CSQ, the nearest is 'REVEL'",
        "INFO/REVEL>0.5;no INFO key 'REVEL'",
        "(LoF=HC or AC>1;without its partner",
        "LoF=HC or REVEL>high;'REVEL>high' is not understood",
        "((((((((((((AC))))))))))));limit of 10"
      })
  void aWrongConditionIsNamed(String condition, String message) {
    assertThatThrownBy(() -> selected(vep(), List.of(condition)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(message.split(", "));
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4})
  void splittingRecordsChangesNoSelection(long seed) throws IOException {
    Shell.assumeInstalled("bcftools");
    Random random = new Random(seed);
    Vcf vcf = annotated();
    Set<Integer> planted = new TreeSet<>();
    for (int site = 1, copies = 0; site <= 40; site++) {
      List<String> alts = new ArrayList<>(List.of("CTG", "GTG", "A", "ATGTT", "AG"));
      Collections.shuffle(alts, random);
      alts = alts.subList(0, 1 + random.nextInt(4));
      boolean padded =
          alts.stream().anyMatch(alt -> alt.length() != 3)
              && alts.stream().allMatch(alt -> alt.startsWith("A"));
      StringJoiner counts = new StringJoiner(",");
      List<String> entries = new ArrayList<>();
      for (String alt : alts) {
        counts.add(String.valueOf(++copies));
        for (String transcript : List.of("T1", "T2")) {
          int score = random.nextInt(10);
          entries.add(
              (!padded ? alt : alt.length() == 1 ? "-" : alt.substring(1))
                  + "|splice_region_variant|A|"
                  + transcript
                  + "|protein_coding||0."
                  + score);
          planted.addAll(score > 5 && transcript.equals("T1") ? Set.of(copies) : Set.of());
        }
      }
      Collections.shuffle(entries, random);
      vcf.record(
          "1 %d ATG %s PASS AC=%s;AN=10000;CSQ=%s"
              .formatted(100 * site, String.join(",", alts), counts, String.join(",", entries)));
    }
    Path whole = vcf.write(folder.resolve("whole.vcf"));
    Shell.run("bcftools", "norm", "-m-", "-o", folder.resolve("split.vcf"), whole).ok();
    List<String> condition = List.of("REVEL>0.55 and Feature=T1");
    assertThat(selected(whole, condition))
        .isNotEmpty()
        .isEqualTo(planted.stream().map(String::valueOf).collect(Collectors.joining()))
        .isEqualTo(selected(folder.resolve("split.vcf"), condition));
  }

  @Test
  void onlyAnEntryThatCountsMakesAnAlleleGraver() throws IOException {
    sites(
        annotated(),
        "CSQ=C|missense_variant|A|T1|protein_coding||0.9,C|stop_gained|A|T2|protein_coding|HC",
        "CSQ=C|missense_variant|A|T1|protein_coding||0.9,C|stop_gained|A|T2|protein_coding|LC");
    Function<String, Set<Integer>> missense =
        keys ->
            Pilots.count(
                    Study.parse(
                            folder.resolve("study.yaml").toString(),
                            "pilot: {spectra: sites.vcf"
                                + keys
                                + "}\n"
                                + "masks: {m: {class: missense, info: REVEL>0.5}}\n"
                                + "effect: {odds_ratio: 2}\n"
                                + "design: {cases: 9, controls: 9, depth: 9}")
                        .source()
                        .orElseThrow())
                .genes()
                .masks()
                .get(0)
                .controls()
                .spectrum()
                .ktons()
                .keySet();
    assertThat(missense.apply("")).containsOnly(2);
    assertThat(missense.apply(", info: Feature=T1")).containsOnly(1, 2);
  }
}
