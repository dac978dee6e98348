package dev.rvplan.ingest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Warning;
import dev.rvplan.pilot.Pilot;
import dev.rvplan.pilot.Spectrum;
import dev.rvplan.testing.Pilots;
import dev.rvplan.testing.Vcf;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SampleSheetTest {
  private static final Map<String, String> EXPECTED =
      Map.of("Zoë", "cases", "b", "controls", "c", "controls");

  @TempDir Path folder;
  private final List<Warning> warnings = new ArrayList<>();

  private Map<String, String> read(String text, String charset, String coding) throws IOException {
    return SampleSheet.read(
        new Grouping(
            Files.write(folder.resolve("sheet.txt"), text.getBytes(charset)).toString(),
            "",
            coding,
            "",
            "",
            List.of()),
        warnings);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sample\tstatus\nZoë\tcase\nb\tcontrol\nc\tcontrol",
        "Sample ID,Phenotype\r\nZoë,Affected\r\n,\r\nb, UNAFFECTED\r\n\"c\",unaffected\r\n",
        "Sample sheet, pilot\n\nstatus;age;IID\n1;50;Zoë\n0;;b\n0;7;c\n",
        "#FID IID  PHENO1\nf Zoë 2\nf b   1\nf c 1\n",
        "f Zoë 0 0 1 2\nf b 0 0 1 1\nf c 0 0 2 1\n",
        "sep=;\nname;case\nZoë;TRUE\nb;FALSE\nc;FALSE\n",
        "Sample status\nsample\tstatus\nZoë\tcase\nb\tcontrol\nc\tcontrol\n",
        "Zoë,case\rb,control\rc,control\r"
      })
  void theUsualLayoutsAgreeInEveryEncoding(String text) throws IOException {
    for (String charset :
        List.of("UTF-8", "UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "windows-1252")) {
      assertThat(read(text, charset, "")).as(charset).isEqualTo(EXPECTED);
    }
    assertThat(read("\uFEFF" + text, "UTF-8", "")).isEqualTo(EXPECTED);
  }

  @Test
  void anAmbiguousCodingNamesTheKeyThatSettlesIt() throws IOException {
    assertThatThrownBy(() -> read("id status\na 1\nb 1\n", "UTF-8", ""))
        .hasMessageContainingAll("ambiguous", "pilot.status_coding");
    assertThat(read("id status\na 1\n", "UTF-8", "plink")).containsEntry("a", "controls");
    assertThat(read("id status\na 0\nb 1\nc 2\nd -9\n", "UTF-8", ""))
        .isEqualTo(Map.of("a", "", "b", "controls", "c", "cases", "d", ""));
    assertThat(Pilots.codes(warnings)).containsExactly("status-coding");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "sample,status/a,case/b,ill|line 3: the status 'ill'",
        "sample,status/a,case/b,case/a,control|line 4: these samples are listed again in another"
            + " group: 'a'",
        "sample,pop/a,GBR|line 1: none of the columns",
        "sample,status/,case|line 2: the sample's name is missing",
        "sample,status|lists no samples",
        "sample,status,Status/a,case,control|two columns are named",
        "sample,status/a,case/\"b,case/c,case/|line 3"
      })
  void aWrongSheetIsRefusedAtItsLine(String text, String message) {
    assertThatThrownBy(() -> read(text.replace('/', '\n'), "UTF-8", ""))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("sheet.txt", message);
  }

  @Test
  void samplesThatOnlyOneSideHasAreListed() throws IOException {
    Path vcf =
        new Vcf(List.of("a", "B", "007", "extra"))
            .snv(1, "0/1 0/0 0/0 1/1")
            .write(folder.resolve("a.vcf"));
    Pilot pilot =
        Pilots.count(
            Pilots.withSheet(
                vcf,
                Files.writeString(
                    folder.resolve("s"),
                    "sample,status\na,case\nb,control\n7,control\ngone,case\na,case\n")));
    assertThat(pilot.spectra().stream().map(Spectrum::draws)).containsExactly(2, 4);
    assertThat(pilot.warnings().toString())
        .contains(
            "samples-not-in-file", "'gone'", "samples-not-in-sheet", "'extra'", "samples-repeated");
    assertThatThrownBy(
            () ->
                Pilots.count(
                    Pilots.withSheet(
                        vcf, Files.writeString(folder.resolve("s"), "sample,status\nx,case\n"))))
        .hasMessageContainingAll("none of its samples", "'x'", "'a'");
    assertThatThrownBy(() -> Pilots.count(new Vcf(List.of("a", "a")).snv(1, "0/1 0/0").write(vcf)))
        .hasMessageContaining("more than one column: 'a'");
  }
}
