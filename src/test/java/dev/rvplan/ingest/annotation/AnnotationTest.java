package dev.rvplan.ingest.annotation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rvplan.ingest.PilotSource;
import dev.rvplan.pilot.Pilot;
import dev.rvplan.testing.Pilots;
import dev.rvplan.testing.Vcf;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AnnotationTest {
  private static final String VEP = "From Ensembl VEP. Format: Allele|Consequence|SYMBOL|Gene";
  private static final String SNPEFF =
      "Functional annotations: 'Allele | Annotation | Gene_Name | Gene_ID' ";
  private static final String BCFTOOLS =
      "Format: Consequence|gene|transcript|biotype|strand|amino_acid_change|dna_change";

  @TempDir Path folder;

  /** The nth ALT has n copies, so the spectrum shows which ones were counted. */
  private static Vcf record(Vcf vcf, int position, String alleles, String info) {
    String calls =
        List.of("0/1 0/0 0/0", "0/1 2/2 0/0", "1/3 2/2 3/3").get(alleles.split(",", -1).length - 1);
    return vcf.record("1 " + position + " " + alleles + " PASS " + info + " GT " + calls);
  }

  private Pilot count(Vcf vcf, String regions, String... consequences) throws IOException {
    return Pilots.count(
        Pilots.withRegions(
            vcf.write(folder.resolve("a.vcf")),
            Pilots.filters(List.of(), List.of(consequences)),
            regions));
  }

  private static String counted(Pilot pilot) {
    return Pilots.ktons(pilot).keySet().stream().map(String::valueOf).collect(Collectors.joining());
  }

  private static List<String> regions(Pilot pilot) {
    return pilot.regions().stream().map(each -> each.name() + " " + each.variants()).toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          vep; CA C,CT; -|frameshift,T|missense; missense; 2
          vep; CA C,TA; C|frameshift,TA|missense; frameshift; 1
          vep; CA C,*,CAA; -|frameshift,AA|stop_gained; stop_gained; 3
          vep; ca c; -|frameshift; frameshift; 1
          vep; CA C; -|intron,AA|splice_donor; splice_donor; ''
          vep; CA CAA; -|intron,AA|splice_donor; splice_donor; 1
          vep; C CA; A|stop_gained,CA|frameshift; stop_gained; ''
          vep; C A; A|stop_gained,CA|frameshift; stop_gained; 1
          vep; C T; TA|missense,C|frameshift; missense; 1
          vep; CA C; A|frameshift,-|splice_donor; splice_donor; ''
          vep; C CAT; TA|frameshift; frameshift; 1
          vep; CAA CA; -|frameshift; frameshift; 1
          vep; CG AG,C; A|missense; missense; 1
          vep; C <DEL>,<DUP:TANDEM>; deletion|stop_lost,tandem_duplication|intron; stop_lost; 1
          vep; C <DUP>; deletion|stop_lost,duplication|intron; stop_lost; ''
          vep; C <INS:ME:ALU>; Alu_insertion|coding_sequence; coding_sequence; 1
          vep; C <CN0>,<CN3>; copy_number_variation|stop_lost; stop_lost; 12
          vep; C C[2:5[; chromosome_breakpoint|feature_truncation; feature_truncation; 1
          snpeff; CA C,CAA; C|frameshift,CAA|intron; intron; 2
          snpeff; C CA; A|stop_gained,CA|intron; stop_gained; ''
          snpeff; C G,T; G-T|missense,T-chr1:9_A>T|stop_gained; stop_gained; 2
          snpeff; C <DEL>,<INV>; <DEL>|exon_loss,<INV>|inversion; exon_loss; 1
          snpeff; CAAA C; C|disruptive_inframe_deletion; inframe_deletion; 1
          bcftools; CT C,TT; frameshift|G|T|p|+|4Y|5CT>C,*missense|G|T|p|+|4Y|5CT>TT; moderate; 2
          bcftools; C T; stop_gained|G|T|p|+|Y|5CT>AT,synonymous|G|T|p|+|Y|5CT>TT; high; ''
          bcftools; C A,T; missense|G|T|p|+|Y|5C>T+6A>G,synonymous|G|T|p|+|Y|5C>A; missense; 2
          bcftools; C A,T; splice_donor|G|T|p; splice_donor; 12
          bcftools; CA C; frameshift|G|T|p|+|Y|8AA>A; frameshift; 1
          """)
  void anEntryBelongsToItsOwnAlleleUnderAnyKey(
      String tool, String alleles, String entries, String wanted, String expected)
      throws IOException {
    String format = Map.of("vep", VEP, "snpeff", SNPEFF).getOrDefault(tool, BCFTOOLS);
    Vcf vcf = record(Vcf.of(3).info("OWN", ".", "String", format), 5, alleles, "OWN=" + entries);
    assertThat(counted(count(vcf, "", wanted))).isEqualTo(expected);
  }

  @Test
  void alleleNumbersAreBelievedOnlyWhileTheRecordIsWhole() throws IOException {
    Supplier<Vcf> vcf =
        () -> Vcf.of(3).info("CSQ", ".", "String", "Format: Allele|Consequence|ALLELE_NUM");
    String minimal = "CSQ=-|frameshift|1,-|inframe_deletion|2";
    assertThat(counted(count(record(vcf.get(), 5, "CAAA CAA,C", minimal), "", "moderate")))
        .isEqualTo("2");
    assertThat(counted(count(record(vcf.get(), 5, "CAAA C", minimal), "", "moderate")))
        .isEqualTo("1");
    assertThat(
            counted(
                count(record(vcf.get(), 5, "C T", "CSQ=A|stop_gained|1,T|intron|2"), "", "high")))
        .isEmpty();
  }

  @Test
  void anAnnotationThatCannotBeTiedToItsAlleleIsWarnedOf() throws IOException {
    Vcf vcf = Vcf.of(3).info("CSQ", ".", "String", VEP);
    record(vcf, 5, "C A,T", "CSQ=A|missense");
    record(vcf, 6, "C CA", "CSQ=A|intron,CA|splice_donor");
    record(vcf, 7, "C CA", "CSQ=A|intron,CA|intron");
    Pilot pilot = count(vcf, "", "missense", "splice_donor");
    assertThat(pilot.records()).containsEntry("annotation_in_doubt", 2L);
    assertThat(pilot.warnings().toString()).contains("annotation-unmatched", "'1:5', '1:6'");
    Vcf compound = record(Vcf.of(3).info("BCSQ", ".", "String", BCFTOOLS), 6, "A G", "BCSQ=@5");
    assertThat(count(compound, "", "missense").warnings().toString()).contains("--local-csq");
    Vcf splice = Vcf.of(3).info("BCSQ", ".", "String", BCFTOOLS);
    record(splice, 5, "C A,T", "BCSQ=splice_donor|G|T|p");
    record(splice, 6, "CAG C,TAG", "BCSQ=splice_donor|G|T|p");
    assertThat(count(splice, "", "high").records()).containsEntry("annotation_in_doubt", 2L);
  }

  @Test
  void aConsequenceCountsInItsOwnGeneAlone() throws IOException {
    Vcf vcf = Vcf.of(3).info("CSQ", ".", "String", VEP);
    record(vcf, 5, "C A", "CSQ=A|stop_gained|ONE|ENSG1,A|intron|OLD|ENSG2");
    record(vcf, 6, "C A", "CSQ=A|intron|ONE|ENSG1,A|stop_gained|OLD|ENSG2");
    record(vcf, 7, "C A", "CSQ=A|stop_gained|ONE|ENSG1");
    Path genes =
        Files.writeString(
            folder.resolve("genes.gtf"),
            "1\t.\texon\t1\t9\t.\t+\t.\tgene_id \"g\"; gene_name \"ONE\";\n"
                + "1\t.\texon\t1\t9\t.\t+\t.\tgene_id \"ENSG2.7\"; gene_name \"TWO\";\n");
    assertThat(regions(count(vcf, genes.toString(), "stop_gained")))
        .containsExactly("ONE 2", "TWO 1");
    Path window = Files.writeString(folder.resolve("w.bed"), "1\t0\t9\twindow\n");
    assertThat(regions(count(vcf, window.toString(), "stop_gained"))).containsExactly("window 3");
  }

  @Test
  void annotatedGenesAreToldApartByTheirIds() throws IOException {
    Vcf vcf = Vcf.of(3).info("CSQ", ".", "String", VEP);
    record(vcf, 5, "C A", "CSQ=A|intron|Y_RNA|ENSG1");
    record(vcf, 6, "C A", "CSQ=A|intron|Y_RNA|ENSG2,A|intron||ENSG3");
    record(vcf, 7, "C A", "CSQ=A|intron|BRCA1|ENSG4,A|intron|BRCA1|672");
    record(vcf, 8, "C A", "CSQ=A|intron|BRCA1|672");
    assertThat(regions(count(vcf, PilotSource.ANNOTATED)))
        .containsExactly("BRCA1 2", "ENSG1 1", "ENSG2 1", "ENSG3 1");
  }

  private static Vcf annovar() {
    Vcf vcf = Vcf.of(3);
    Stream.of("Func", "Gene", "ExonicFunc", "AAChange")
        .forEach(key -> vcf.info(key + ".ensGene", ".", "String", "provided by ANNOVAR"));
    return vcf.info("CADD", "1", "Float", "provided by ANNOVAR");
  }

  @Test
  void annovarWritesABlockForEachAllele() throws IOException {
    String blocks =
        "Func.ensGene=exonic;Gene.ensGene=A;ExonicFunc.ensGene=synonymous_SNV;CADD=1;ALLELE_END;"
            + "Func.ensGene=exonic;Gene.ensGene=A;ExonicFunc.ensGene=stopgain;CADD=35;ALLELE_END";
    Vcf vcf = record(annovar(), 5, "C A,T", blocks);
    for (String wanted : List.of("stopgain", "stop_gained", "HIGH")) {
      assertThat(counted(count(vcf, "", wanted))).isEqualTo("2");
    }
    assertThat(
            counted(
                Pilots.count(
                    Pilots.withRules(
                        folder.resolve("a.vcf"), Pilots.filters(List.of("CADD>20"), List.of())))))
        .isEqualTo("2");
    assertThatThrownBy(() -> count(record(annovar(), 5, "C T", blocks), "", "stopgain"))
        .hasMessageContainingAll("a.vcf", "1:5", "annotate after splitting");
  }

  @Test
  void annovarsEffectIsThatOfTheGeneWhoseProteinChanges() throws IOException {
    Vcf vcf = annovar();
    String missense = ";Gene.ensGene=A\\x3bB;ExonicFunc.ensGene=nonsynonymous_SNV";
    record(vcf, 5, "C A", "Func.ensGene=exonic\\x3bsplicing" + missense);
    record(vcf, 6, "C A", "Func.ensGene=exonic" + missense + ";AAChange.ensGene=A:T1:exon1:c.C6A");
    assertThat(regions(count(vcf, PilotSource.ANNOTATED, "missense")))
        .containsExactly("A 2", "B 0");
    assertThat(regions(count(vcf, PilotSource.ANNOTATED, "splicing")))
        .containsExactly("A 0", "B 1");
  }

  @Test
  void theChoiceAmongAnnotationsIsStated() throws IOException {
    Vcf vcf = Vcf.of(3).info("ANN", ".", "String", SNPEFF).info("CSQ", ".", "String", VEP);
    Pilot pilot = count(record(vcf, 5, "C A", "ANN=A|intron;CSQ=A|missense"), "", "missense");
    assertThat(counted(pilot)).isEqualTo("1");
    assertThat(pilot.warnings().toString()).contains("annotation-chosen", "'CSQ', 'ANN'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          A; 1,9; K>5; 2
          R; 9,1,9; K>5; 2
          .; 1,9; K>5; 12
          A; .,9; K; 2
          A; .,9; K=.; 1
          A; .; !K; 12
          A; a%2Cb,c; K=a,b; 1
          1; 100%25; K=100%; 12
          """)
  void infoFollowsItsHeader(String number, String value, String condition, String expected)
      throws IOException {
    Vcf vcf = record(Vcf.of(3).info("K", number, "String", ""), 5, "C A,T", "K=" + value);
    PilotSource source =
        Pilots.withRules(
            vcf.write(folder.resolve("a.vcf")), Pilots.filters(List.of(condition), List.of()));
    assertThat(counted(Pilots.count(source))).isEqualTo(expected);
  }

  @Test
  void valuesThatContradictTheirHeaderAreRefused() throws IOException {
    Vcf vcf = record(Vcf.of(3).info("K", "A", "Float", ""), 5, "C A", "K=1,9");
    PilotSource source =
        Pilots.withRules(
            vcf.write(folder.resolve("a.vcf")), Pilots.filters(List.of("K>5"), List.of()));
    assertThatThrownBy(() -> Pilots.count(source))
        .hasMessageContainingAll("a.vcf", "K has 2 values for 1 ALT", "Number=A");
  }
}
