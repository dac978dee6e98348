package dev.rvplan.regions;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChromosomeSetTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          chr01 22.0 23 chr24 25 26 PAR1 XY 0 | 0 | 1 22
          1 23 X chrY chrM 0M Z W | 0 | 1
          NC_000002.12 CM000684.2 NC_060925.1 NC_000023.10 CM000686.2 NC_012920.1 | 0 | 2 22 1
          1 GL000192.1 KI270706.1 hs37d5 NC_007605 NT_187361.1 chr6_apd_hap1 HLA-A*01:01 | 0 | 1
          chr1 chr1_KI270706v1_random chr1_KN196472v1_fix chrUn_GL000195v1 chrEBV | 0 | 1
          22 23 24 25 MT | 0 | 22 23 24 25
          23 26 29 | 0 | 23 26 29
          23 29 30 33 X | 0 | 23 29 30 33
          23 29 30 31 33 | 0 | 23 29
          23 38 39 42 | 0 | 23 38
          23 5000 | 0 | 23 5000
          19 20 23 24 | 19 | 19
          NW_0001.1 NW_0002.1 | 0 | NW_0001.1 NW_0002.1
          0 | 0 | 0
          2L scaffold_7 X | 0 | 2L SCAFFOLD_7
          """)
  void onlyAutosomesCount(String contigs, int stated, String autosomes) {
    List<String> names = List.of(contigs.split(" "));
    ChromosomeSet set = ChromosomeSet.of(names, stated);
    assertThat(
            names.stream()
                .map(Contigs::canonical)
                .filter(contig -> set.kindOf(contig) == ChromosomeSet.Kind.AUTOSOME))
        .containsExactly(autosomes.split(" "));
  }
}
