package dev.rvplan.ingest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.rvplan.formats.CallFloor;
import dev.rvplan.ingest.samples.Grouping;
import dev.rvplan.pilot.JointCell;
import dev.rvplan.pilot.Pilot;
import dev.rvplan.pilot.Spectrum;
import dev.rvplan.regions.Mask;
import dev.rvplan.testing.Pilots;
import dev.rvplan.testing.Vcf;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CountingTest {
  @TempDir Path folder;

  private Pilot count(Vcf vcf) throws IOException {
    return Pilots.count(vcf.write(folder.resolve("a.vcf")));
  }

  private Pilot count(Vcf vcf, CountingRules rules) throws IOException {
    return Pilots.count(Pilots.withRules(vcf.write(folder.resolve("a.vcf")), rules));
  }

  private static CountingRules rules(
      CallFloor floor, double callRate, boolean snvs, boolean fold, int project) {
    return new CountingRules(
        floor, callRate, snvs, fold, false, "", Mask.NONE, List.of(), List.of(), project, 0);
  }

  @Test
  void anUncalledPersonAmongHaploidsIsOneChromosome() throws IOException {
    Pilot pilot = count(Vcf.of(4).snv(1, "1 0 ./. 0").snv(2, "1 1 0 0"));
    assertThat(pilot.whole().spectrum().draws()).isEqualTo(4);
    assertThat(pilot.whole().callRate()).isBetween(0.8, 0.9);
  }

  @Test
  void eachAltAlleleIsAVariantButPlaceholdersAreNot() throws IOException {
    Pilot pilot =
        count(
            Vcf.of(3)
                .record("1 1 A C,G,T,AA,AC,AG,AT,CA,CC,CG,CT PASS . GT 10/11 11|0 1/0")
                .record("1 2 A *,<DEL> PASS . GT 1/2 1/1 0/0")
                .record("1 3 A <NON_REF> . END=90 GT 0/0 0/0 0/0")
                .record("1 91 A T,<*> . . GT 1/1 0/1 0/2")
                .record("1 92 A . . . GT 0/0 0/0 0/0"));
    assertThat(Pilots.ktons(pilot)).isEqualTo(Map.of(1, 3.0, 2, 1.0, 3, 1.0));
    assertThat(pilot.records())
        .containsAllEntriesOf(
            Map.of("records_read", 5L, "no_alt_allele", 2L, "not_a_variant", 2L, "no_copies", 8L));
  }

  @Test
  void sexChromosomesAndFailedFiltersAreSkippedAndCounted() throws IOException {
    Vcf vcf =
        Vcf.of(1)
            .record("1 1 A C q10 . GT 0/1")
            .record("1 2 A C . . GT 0/1")
            .record("1 3 A C PASS . DP 7");
    List.of("X", "chrY", "M", "chrMT", "chrx")
        .forEach(contig -> vcf.record(contig + " 5 A C PASS . GT 0/1"));
    assertThat(count(vcf).records())
        .containsAllEntriesOf(
            Map.of(
                "sex_or_mitochondrial",
                5L,
                "failed_filter",
                1L,
                "no_genotypes",
                1L,
                "variants_counted",
                1L));
  }

  @Test
  void awkwardGenotypesCountTheirCalledCopies() throws IOException {
    Pilot pilot =
        count(
            Vcf.of(3)
                .snv(1, "./1 0/0 0/0")
                .snv(2, "1 1/0 .")
                .snv(3, "|1|1 /0/1 0|0")
                .record("1 4 A C PASS . GT:AD:DP 1/1 1/1:3,4 0/0:1,0:12.5"));
    assertThat(Pilots.ktons(pilot)).isEqualTo(Map.of(1, 1.0, 2, 1.0, 3, 1.0, 4, 1.0));
    assertThat(pilot.spectra().get(0).draws()).isEqualTo(6);
  }

  @Test
  void aHaploidFileHasOneDrawForEachPerson() throws IOException {
    Pilot pilot = count(Vcf.of(4).snv(1, "0 1 0 1").snv(2, "1 0 0 0"));
    assertThat(pilot.spectra()).containsExactly(Spectrum.of("all", 4, Map.of(1, 1.0, 2, 1.0)));
    assertThat(pilot.whole().callRate()).isEqualTo(1);
  }

  @Test
  void aLoneHomozygoteIsADoubletonOfOnePerson() throws IOException {
    Pilot pilot = count(Vcf.of(2).snv(1, "1/1 0/0"));
    assertThat(Pilots.ktons(pilot)).isEqualTo(Map.of(2, 1.0));
    assertThat(pilot.whole().people().byAlleles(1, 1)).containsExactly(1, 0, 1);
  }

  @Test
  void aReferenceCallWithoutReadsIsMissing() throws IOException {
    Pilot pilot = count(Vcf.of(4).record("1 1 A C PASS . GT:DP 0/0:0 0/0:9 0/1:0 0/0:."));
    assertThat(pilot.whole().callRate()).isEqualTo(0.75);
    assertThat(Pilots.ktons(pilot)).isEqualTo(Map.of(1, 1.0));
  }

  @Test
  void aMergedFileWithoutReferenceCallsIsWarnedOfAndNotTakenAsUncalled() throws IOException {
    Pilot pilot = count(Vcf.of(3).snv(1, "0/1 ./. ./.").snv(2, "./. 1/1 ./."));
    assertThat(Pilots.codes(pilot.warnings())).contains("no-reference-calls");
    assertThat(pilot.whole().callRate()).isEqualTo(1);
  }

  @Test
  void foldingCountsTheMinorAlleleAndItsCarriers() throws IOException {
    Vcf vcf = Vcf.of(3).snv(1, "1/1 1/0 1/.").snv(2, "1/1 1/1 1/1").snv(3, "0/0 0/0 0/1");
    assertThat(count(vcf).records()).containsEntry("alt_is_major", 2L);
    Pilot folded = count(vcf, rules(CallFloor.NONE, 0, false, true, 0));
    assertThat(Pilots.ktons(folded)).isEqualTo(Map.of(1, 2.0));
    assertThat(folded.whole().people().byAlleles(0, 0)).containsExactly(1, 2);
  }

  @Test
  void weakGenotypesAndPoorlyCalledRecordsAreDropped() throws IOException {
    Vcf vcf =
        Vcf.of(4)
            .record("1 1 A C PASS . GT:DP:GQ 0/1:4:99 0/1:30:99 0/0:30:99 0/0")
            .record("1 2 A C PASS . GT:DP:GQ 0/1:30:19.9 0/1:30:5 0/1:30:20 0/0:30:99");
    Pilot pilot = count(vcf, rules(new CallFloor(10, 20), 0.75, false, false, 0));
    assertThat(Pilots.ktons(pilot)).isEqualTo(Map.of(1, 1.0));
    assertThat(pilot.records()).containsEntry("low_call_rate", 1L);
  }

  @Test
  void snvsAreKnownByTheirTrimmedAlleles() throws IOException {
    Pilot pilot =
        count(
            Vcf.of(2).record("1 1 AT CT,A,<DEL>,GG PASS . GT 1/2 3/4"),
            rules(CallFloor.NONE, 0, true, false, 0));
    assertThat(pilot.records()).containsAllEntriesOf(Map.of("variants_counted", 1L, "not_snv", 3L));
  }

  @Test
  void projectionIsHypergeometricFromEachSitesOwnCalls() throws IOException {
    Pilot pilot =
        count(
            Vcf.of(3).snv(1, "0/1 0/0 0/0").snv(2, "1/1 0/0 ./.").snv(3, "1/. ./. ./."),
            rules(CallFloor.NONE, 0, false, false, 2));
    assertThat(pilot.spectra().get(0).ktons(1)).isCloseTo(2.0 / 6 + 4.0 / 6, within(1e-12));
    assertThat(pilot.spectra().get(0).ktons(2)).isCloseTo(1.0 / 6, within(1e-12));
    assertThat(Pilots.codes(pilot.warnings())).contains("projection-dropped");
  }

  @ParameterizedTest
  @CsvSource({"AF<0.01, 2", "AF>=0.2, 1", "DB, 1", "!DB, 2", "VT=snp, 1", "VT!=SNP, 2"})
  void infoConditionsApplyAlleleByAllele(String condition, long kept) throws IOException {
    Vcf vcf =
        Vcf.of(2)
            .info("AF", "A", "Float", "")
            .info("DB", "0", "Flag", "")
            .info("VT", "1", "String", "")
            .record("1 1 A C,G PASS AF=0.2,1e-3;XDB GT 0/1 0/2")
            .record("1 2 A C PASS DB;AF=0.005;VT=SNP GT 0/1 0/0");
    assertThat(count(vcf, Pilots.filters(List.of(condition), List.of())).records())
        .containsEntry("variants_counted", kept);
  }

  @Test
  void consequencesBelongToTheirOwnAllele() throws IOException {
    Vcf vep =
        Vcf.of(2)
            .info(
                "CSQ",
                ".",
                "String",
                "Consequence annotations from Ensembl VEP. Format:"
                    + " Allele|Consequence|IMPACT|SYMBOL")
            .record(
                "1 1 CA C,CAA PASS"
                    + " CSQ=-|frameshift_variant&splice_region_variant|HIGH|ONE,AA|intron_variant|MODIFIER|TWO"
                    + " GT 0/1 2/2");
    assertThat(Pilots.ktons(count(vep, Pilots.filters(List.of(), List.of("Frameshift")))))
        .isEqualTo(Map.of(1, 1.0));
    assertThat(
            Pilots.count(
                    new PilotSource(
                        List.of(folder.resolve("a.vcf").toString()),
                        Grouping.NONE,
                        CountingRules.DEFAULT,
                        PilotSource.ANNOTATED,
                        0,
                        true))
                .regions())
        .map(region -> region.name() + " " + region.variants() + " " + region.rare())
        .containsExactly("ONE 1 1", "TWO 1 1");
    Vcf snpEff =
        Vcf.of(2)
            .info(
                "ANN",
                ".",
                "String",
                "Functional annotations: 'Allele | Annotation | Annotation_Impact | Gene_Name' ")
            .record(
                "1 1 A C,G PASS ANN=C|synonymous_variant|LOW|ONE,G|stop_gained|HIGH|ONE GT 0/1"
                    + " 2/2");
    assertThat(Pilots.ktons(count(snpEff, Pilots.filters(List.of(), List.of("high")))))
        .isEqualTo(Map.of(2, 1.0));
    assertThatThrownBy(
            () -> count(Vcf.of(1).snv(1, "0/1"), Pilots.filters(List.of(), List.of("high"))))
        .hasMessageContaining("annotate it with VEP");
  }

  @Test
  void aVariantListedTwiceCountsOnceWhereverTheRepeatIs() throws IOException {
    Vcf vcf = Vcf.of(2).snv(5, "0/1 0/0").snv(5, "1/1 0/0");
    IntStream.range(10, 1000).forEach(position -> vcf.snv(position, "0/1 0/1"));
    vcf.record("chr1 4 GAT GCT PASS . GT 1/1 1/1")
        .record("2 5 A C PASS . GT 0/1 0/0")
        .snv(500, "1/1 1/1");
    Path file = vcf.writeBgzf(folder.resolve("a.gz"), 300);
    for (int pieceBytes : new int[] {200, 5000, 1 << 20}) {
      Pilot pilot = Pilots.count(Pilots.source(file), pieceBytes);
      assertThat(Pilots.ktons(pilot)).isEqualTo(Map.of(1, 2.0, 2, 990.0));
      assertThat(pilot.records()).containsEntry("duplicate", 3L);
    }
  }

  @Test
  void aFileMatchedTwiceOrCopiedIsCountedOnce() throws IOException {
    Vcf vcf =
        Vcf.of(2)
            .snv(5, "0/1 0/0")
            .record("1 9 A <INS> PASS . GT 0/1 0/0")
            .record("1 9 A <INS> PASS . GT 0/1 0/0");
    Path file = vcf.write(folder.resolve("a.vcf"));
    vcf.writeBgzf(folder.resolve("copy.vcf"), 99);
    Files.createSymbolicLink(folder.resolve("link.vcf"), file);
    Files.writeString(folder.resolve("a.vcf.tbi"), "an index");
    Pilot pilot = Pilots.count(file, folder.resolve("*.vcf*"));
    assertThat(Pilots.ktons(pilot)).isEqualTo(Map.of(1, 3.0));
    assertThat(Pilots.codes(pilot.warnings())).contains("file-repeated", "variants-repeated");
  }

  @Test
  void filesMayOrderTheirSamplesDifferentlyButMustHoldTheSame() throws IOException {
    new Vcf(List.of("a", "b")).snv(1, "0/1 0/0").write(folder.resolve("chr1.vcf"));
    new Vcf(List.of("b", "a"))
        .record("2 1 A C PASS . GT 0/0 0/1")
        .write(folder.resolve("chr2.vcf"));
    PilotSource source =
        Pilots.withSheet(
            folder.resolve("chr*.vcf"),
            Files.writeString(folder.resolve("sheet"), "sample status\na case\nb control\n"));
    assertThat(Pilots.count(source).spectra().stream().map(Spectrum::variants))
        .containsExactly(2.0, 0.0);
    assertThat(Pilots.count(source).joint()).containsExactly(new JointCell(1, 0, 2));
    new Vcf(List.of("b", "c"))
        .record("3 1 A C PASS . GT 0/0 0/1")
        .write(folder.resolve("chr3.vcf"));
    assertThatThrownBy(() -> Pilots.count(source))
        .hasMessageContainingAll("chr3.vcf", "lacks samples", "'a'");
  }

  @Test
  void aSitesOnlyFileGivesEachPopulationsSpectrum() throws IOException {
    Vcf vcf =
        Vcf.of(0)
            .record("1 1 A C,G PASS AC=3,1;AN=30;AC_afr=1,1;AN_afr=10;AC_nfe=2,0;AN_nfe=20")
            .record("1 2 A C PASS AC=1;AN=20;AC_afr=0;AN_afr=0;AC_nfe=1;AN_nfe=20");
    List.of("AC", "AN", "AC_afr", "AN_afr", "AC_nfe", "AN_nfe")
        .forEach(key -> vcf.info(key, ".", "Integer", ""));
    assertThat(count(vcf).spectra())
        .containsExactly(Spectrum.of("all", 30, Map.of(1, 2.0, 3, 1.0)));
    assertThat(
            Pilots.count(
                    Pilots.source(folder.resolve("a.vcf"))
                        .withGrouping(
                            new Grouping(
                                "",
                                Grouping.Columns.USUAL,
                                "",
                                "",
                                "",
                                "",
                                List.of("AFR", "nfe"),
                                List.of())))
                .spectra())
        .containsExactly(
            Spectrum.of("afr", 10, Map.of(1, 2.0)), Spectrum.of("nfe", 20, Map.of(1, 1.0, 2, 1.0)));
  }

  @Test
  void aHundredThousandSamplesAreRead() throws IOException {
    Pilot pilot =
        Pilots.count(
            Pilots.source(
                Vcf.random(1, 100_000, 6, true).writeBgzf(folder.resolve("wide.gz"), 60_000)),
            30_000);
    assertThat(pilot.spectra().get(0).draws()).isEqualTo(200_000);
    assertThat(pilot).isEqualTo(Pilots.count(folder.resolve("wide.gz")));
  }
}
