package dev.rvplan.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rvplan.common.BadInputException;
import dev.rvplan.pilot.Spectrum;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpectrumFileTest {
  @TempDir Path folder;

  private List<Spectrum> read(String text, int draws) throws IOException {
    return SpectrumFile.read(
        Files.writeString(folder.resolve("spectrum.txt"), text).toString(), draws);
  }

  @Test
  void theTableReadsBackWhatWasWritten() throws IOException {
    List<Spectrum> spectra =
        List.of(
            Spectrum.of("=odd \"name\"", 10, Map.of(1, 7.5, 10, 1.0)),
            Spectrum.of("empty", 4, Map.of()),
            Spectrum.of("minor", 10, Map.of(9, 2.0)).folded());
    String table = SpectrumFile.toTable(spectra).toTsv();
    assertThat(table).doesNotContain("\n=");
    assertThat(read(table, 0)).isEqualTo(spectra);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cohort\tdraws\tk\tvariants\nall\t2000\t1\t1824\nall\t2000\t3\t2.5\n",
        "Pilot spectrum\r\n\r\n"
            + "K;Variants;Cohort;Draws\r\n"
            + "3;2,5;all;2000\r\n"
            + ";;;\r\n"
            + "1;1824;ALL;2000\r\n",
        "draws,k,variants\n\"2,000\",1,\"1,824\"\n2000.0,3,2.5e0\n2000,0,99\n",
        "cohort  draws  k  variants\nall     2000   1  1824\nall     2000   3  2.5"
      })
  void theUsualLayoutsAgree(String text) throws IOException {
    assertThat(read(text, 0)).containsExactly(Spectrum.of("all", 2000, Map.of(1, 1824.0, 3, 2.5)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "9\n0\n4\n",
        "singletons and so on\n9\n0\n4",
        "1 9\n3 4\n",
        "AC,count\n1,9\n3,4\n"
      })
  void aHistogramIsKnownOnlyAsFarAsItGoes(String text) throws IOException {
    assertThat(read(text, 100))
        .containsExactly(new Spectrum("all", 100, new TreeMap<>(Map.of(1, 9.0, 3, 4.0)), 3));
    assertThatThrownBy(() -> read(text, 0)).hasMessageContaining("--draws");
  }

  @Test
  void aJointDadiFileGivesEachPopulationsMarginal() throws IOException {
    assertThat(read("# note\n3 2 unfolded \"a\" \"b\"\n99 4 3 2 1 99\n1 0 0 0 0 1\n", 0))
        .containsExactly(
            Spectrum.of("a", 2, Map.of(1, 5.0, 2, 1.0)), Spectrum.of("b", 1, Map.of(1, 6.0)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "draws k variants/10 11 3|line 2: k is '11'",
        "draws k variants/10 1 3/10 1 4|line 3: k = 1 is listed twice",
        "draws k variants/10 1 3/12 2 1|line 3: cohort 'all' has 12 draws",
        "draws k variants/10 1 -3|line 2: the number of variants is '-3'",
        "draws;k;variants/10;1;1.824|could be thousands or decimals",
        "5 unfolded/0 1 2|line 1: this shape needs 5 counts",
        "4 unfolded/0 1 2 0/1 1 0 1|singletons are masked",
        "dear colleague|not a format that rvplan reads"
      })
  void aWrongFileIsRefusedAtItsLine(String text, String message) {
    assertThatThrownBy(() -> read(text.replace('/', '\n'), 0))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("spectrum.txt", message);
  }

  @Test
  void aSpreadsheetsTotalIsNoCohort(@TempDir Path own) throws IOException {
    Path file =
        Files.writeString(
            own.resolve("sums.csv"),
            "cohort,draws,k,variants\nA,20,1,9\nA,20,2,4\nTotal,40,3,13\n");
    assertThat(SpectrumFile.read(file.toString(), 0))
        .containsExactly(Spectrum.of("A", 20, Map.of(1, 9.0, 2, 4.0)));
  }

  @Test
  void aStrayStopMakesNoCohortOfItsOwn(@TempDir Path own) throws IOException {
    Path file =
        Files.writeString(own.resolve("t"), "cohort,draws,k,variants\ncases.,8,1,5\ncases,8,2,3\n");
    assertThat(SpectrumFile.read(file.toString(), 0))
        .containsExactly(Spectrum.of("cases", 8, Map.of(1, 5.0, 2, 3.0)));
  }
}
