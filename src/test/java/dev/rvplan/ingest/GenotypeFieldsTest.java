package dev.rvplan.ingest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rvplan.formats.CallFloor;
import dev.rvplan.pilot.Pilot;
import dev.rvplan.regions.Mask;
import dev.rvplan.testing.Pilots;
import dev.rvplan.testing.Shell;
import dev.rvplan.testing.Vcf;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GenotypeFieldsTest {
  @TempDir Path folder;

  private static CountingRules rules(CallFloor floor, boolean fold, boolean missingAsReference) {
    return new CountingRules(
        floor, 0, false, fold, missingAsReference, "", Mask.NONE, List.of(), List.of(), 0, 0);
  }

  private Pilot count(Vcf vcf, CountingRules rules) throws IOException {
    return Pilots.count(Pilots.withRules(vcf.write(folder.resolve("a.vcf")), rules));
  }

  @Test
  void localAllelesFiltersAndReadCountsMeanTheSameInVcfAndBcf() throws IOException {
    Vcf vcf = Vcf.of(4);
    Stream.of("LGT", "FT")
        .forEach(
            key -> vcf.meta("##FORMAT=<ID=" + key + ",Number=1,Type=String,Description=\"\">"));
    Stream.of("LAA", "LA", "LAD")
        .forEach(
            key -> vcf.meta("##FORMAT=<ID=" + key + ",Number=.,Type=Integer,Description=\"\">"));
    vcf.record("1 1 A C,G,T PASS . GT:FT 0/1:PASS 1/1:q10;low 0/0:. 0/0")
        .record("1 2 A C,G,T PASS . GT:AD 1/1:0,9,1,0 0/1:2,3,.,0 0/0:. 0/0:20,0,0,0")
        .record("1 3 A C,G,T PASS . GT:DP:LAD 1/1:30:1,1 0/1:.:9,9 0/1:.:2,2 0/0:30:30")
        .record("1 4 A C,G,T PASS . LAA:LGT 3:1/1 2,3:2/2 .:0/0 .:./.")
        .record("1 5 A C,G,T PASS . LGT:LA 1/1:0,2 1/1:0,2 0/1:0,2 0/0:0");
    CountingRules rules = rules(new CallFloor(10, 0), false, false);
    Pilot pilot = count(vcf, rules);
    assertThat(Pilots.ktons(pilot)).isEqualTo(Map.of(1, 1.0, 2, 1.0, 3, 1.0, 4, 1.0, 5, 1.0));
    assertThat(pilot.records()).containsEntry("weak_genotypes", 3L);
    Shell.assumeInstalled("bcftools");
    Path bcf = folder.resolve("a.bcf");
    Shell.run("bcftools", "view", "-Ob", "-o", bcf, folder.resolve("a.vcf")).ok();
    assertThat(Pilots.count(Pilots.withRules(bcf, rules))).isEqualTo(pilot);
  }

  @Test
  void aLocalAlleleThatLeadsNowhereIsRefused() {
    assertThatThrownBy(
            () ->
                count(
                    Vcf.of(2).record("1 1 A C,G PASS . LGT:LAA 0/0:. 0/2:1"),
                    CountingRules.DEFAULT))
        .hasMessageContainingAll("a.vcf", "1:1", "'s2'", "LAA");
  }

  @Test
  void anAltThatIsNoChangeOfItsOwnIsNoVariant() throws IOException {
    Pilot pilot =
        count(Vcf.of(3).record("1 1 GC G*,<X>,GC,G PASS . GT 1/2 3/4 0/0"), CountingRules.DEFAULT);
    assertThat(pilot.records())
        .containsAllEntriesOf(Map.of("not_a_variant", 3L, "variants_counted", 1L));
  }

  @Test
  void rulesWithNothingToActOnSaySo() throws IOException {
    Vcf vcf = Vcf.of(2).info("VT", "1", "String", "").info("Q", "1", "Float", "");
    vcf.record("1 1 A C PASS VT=SNP;Q=. GT:DP:GQ 0/1:.:. 0/0");
    assertThat(count(vcf, rules(new CallFloor(10, 20), false, false)).warnings().toString())
        .contains("min_dp) did nothing", "min_gq) did nothing");
    assertThat(
            count(vcf, Pilots.filters(List.of("VT!=INDL", "!Q", "VT=snp"), List.of()))
                .warnings()
                .toString())
        .contains("'VT!=INDL'", "'!Q'")
        .doesNotContain("VT=snp");
  }

  @Test
  void aMergedFileIsFoldedOverEveryone() throws IOException {
    Vcf vcf = Vcf.of(3).snv(1, "1/1 ./. ./.").snv(2, "1/1 1/1 ./.");
    assertThatThrownBy(() -> count(vcf, rules(CallFloor.NONE, true, false)))
        .hasMessageContaining("--missing-as-reference");
    Pilot pilot = count(vcf, rules(CallFloor.NONE, true, true));
    assertThat(Pilots.ktons(pilot)).isEqualTo(Map.of(2, 2.0));
    assertThat(pilot.whole().people().byAlleles(1, 1)).containsExactly(1, 0, 2);
  }

  @Test
  void manyMissingCallsBesideReferenceCallsStayMissingButAreWarnedOf() throws IOException {
    Pilot pilot = count(Vcf.of(5).snv(1, "0/1 0/0 ./. ./. ./."), CountingRules.DEFAULT);
    assertThat(pilot.whole().callRate()).isEqualTo(0.4);
    assertThat(Pilots.codes(pilot.warnings())).containsExactly("mostly-missing");
  }

  @Test
  void theSpeciesComesFromPlinksHeaderOrFromAllTheFiles() throws IOException {
    Vcf mouse = Vcf.of(2).meta("##chrSet=<ID=1,autosomePairCt=19,X,Y>").snv(1, "0/1 0/0");
    Pilot pilot = count(mouse.record("20 1 A C PASS . GT 0/1 0/0"), CountingRules.DEFAULT);
    assertThat(pilot.records()).containsEntry("sex_or_mitochondrial", 1L);
    assertThat(pilot.warnings()).isEmpty();
    for (String contig : List.of("23", "29", "X")) {
      Vcf.of(2).record(contig + " 1 A C PASS . GT 0/1 0/0").write(folder.resolve("cow" + contig));
    }
    assertThat(Pilots.count(folder.resolve("cow*")).records())
        .containsEntry("variants_counted", 2L);
  }
}
