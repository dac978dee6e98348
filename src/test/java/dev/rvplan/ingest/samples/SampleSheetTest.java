package dev.rvplan.ingest.samples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Warning;
import dev.rvplan.ingest.PilotFiles;
import dev.rvplan.pilot.Pilot;
import dev.rvplan.pilot.Spectrum;
import dev.rvplan.testing.Pilots;
import dev.rvplan.testing.Vcf;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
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
    Path sheet = Files.write(folder.resolve("sheet.txt"), text.getBytes(charset));
    Map<String, String> groups = new HashMap<>();
    SheetGroups read =
        SampleSheet.read(
            new Grouping(
                sheet.toString(), Grouping.Columns.USUAL, "", coding, "", "", List.of(), List.of()),
            warnings);
    IntStream.range(0, read.size())
        .forEach(row -> groups.put(read.id(row).individual(), read.group(row)));
    return groups;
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
        "\"IID\" \"status\"\n\"1\" \"Zoë\" 1\n\"2\" \"b\" 0\n\"3\" \"c\" 0\n",
        "\"age\"\t\"status\"\n\"Zoë\"\t50\t1\n\"b\"\t50\t0\n\"c\"\t7\t0\n",
        "\"\",\"T2D\"\n\"Zoë\",1\n\"b\",0\n\"c\",0\n",
        "sample\tstatus\nZoë\tcase\tnew\nb\tcontrol\told\nc\tcontrol\told\n",
        "ID_1 ID_2 missing sex smoker CAD\n0 0 0 D D B\nf Zoë 0 2 1 1\nf b 0 1 2 0\nf c 0 1 1 0\n",
        "fid iid fatid matid sex y1\nf Zoë 0 0 2 2\nf b 0 0 1 1\nf c 0 0 1 1\n",
        "barcode\tasthma\nZoë\tyes\nb\tno\nc\tno\n",
        "Zoë,case\rb,control\rc,control\r"
      })
  void theUsualLayoutsAgreeInEveryEncoding(String text) throws IOException {
    for (String charset :
        List.of("UTF-8", "UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "windows-1252")) {
      assertThat(read(text, charset, "")).as(charset).isEqualTo(EXPECTED);
    }
    assertThat(Pilots.codes(warnings)).containsOnlyOnce("encoding-assumed");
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
        "FID IID Y1 Y2/a a 1 0/b b 0 1|line 1: each of the columns 'Y1', 'Y2'",
        "sample,sex/a,1/b,2|line 1: none of the columns",
        "tube,age,status/a,50,case/b,7,control|--sample-column",
        "a case/b contrl|line 2: the status 'contrl'",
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

  private List<String> cohorts(Path genotypes, Path sheet, Grouping.Columns columns) {
    PilotFiles files =
        new PilotFiles(
            Pilots.source(genotypes)
                .withGrouping(
                    new Grouping(sheet.toString(), columns, "", "", "", "", List.of(), List.of())));
    warnings.addAll(files.warnings());
    Roster roster = files.roster();
    return IntStream.range(0, roster.people().size())
        .mapToObj(
            i -> roster.people().get(i) + " " + roster.cohorts().get(roster.cohortOf().get(i)))
        .toList();
  }

  private List<String> cohorts(String samples, String sheet) throws IOException {
    return cohorts(
        new Vcf(List.of(samples.split(" "))).write(folder.resolve("a.vcf")),
        Files.writeString(folder.resolve("s"), sheet.replace('/', '\n')),
        Grouping.Columns.USUAL);
  }

  @Test
  void peopleAreKnownByFamilyAndName() throws IOException {
    String sheet = "FID IID T2D/f 1 1/g 1 0/g 2 0";
    assertThat(cohorts("g_1 f_1 g_2", sheet))
        .containsExactly("g_1 controls", "f_1 cases", "g_2 controls");
    assertThat(cohorts("a_a b_b", "IID T2D/a 1/b 0")).containsExactly("a_a cases", "b_b controls");
    assertThat(cohorts("a b c", "f a/f2 b/f3 c")).containsExactly("a all", "b all", "c all");
    assertThat(warnings).isEmpty();
    assertThatThrownBy(() -> cohorts("1 2", sheet))
        .hasMessageContainingAll("'f_1', 'g_1'", "FID_IID");
    Files.writeString(folder.resolve("p.fam"), "g 1 0 0 1 -9\nh 2 0 0 1 -9\n");
    Files.writeString(folder.resolve("p.bim"), "1 . 0 5 A G\n");
    Path bed = Files.write(folder.resolve("p.bed"), new byte[] {0x6c, 0x1b, 1, 0});
    assertThat(cohorts(bed, folder.resolve("s"), Grouping.Columns.USUAL))
        .containsExactly("1 controls");
  }

  @Test
  void aMapWithoutAHeaderGivesPopulations() throws IOException {
    assertThat(cohorts("a b c", "a N/b S/c S")).containsExactly("a N", "b S", "c S");
    assertThat(cohorts("a b c", "a Lund/b lund./c Ｌund"))
        .containsExactly("a Lund", "b Lund", "c Lund");
    assertThat(cohorts("a b c", "a 1/b 2/c 3")).containsExactly("a 1", "b 2", "c 3");
  }

  @Test
  void aChoiceOfColumnIsStatedAndCanBeMade() throws IOException {
    String sheet = "sample,id,tube,PHENO1,PHENO2/a,x,b,1,0/b,y,a,0,1";
    assertThat(cohorts("a b", sheet)).containsExactly("a cases", "b controls");
    assertThat(warnings.toString()).contains("'sample', not 'id'", "'PHENO1', not 'PHENO2'");
    warnings.clear();
    Path vcf = folder.resolve("a.vcf");
    assertThat(cohorts(vcf, folder.resolve("s"), new Grouping.Columns("Tube", "pheno1")))
        .containsExactly("a controls", "b cases");
    assertThat(warnings).isEmpty();
    assertThatThrownBy(() -> cohorts(vcf, folder.resolve("s"), new Grouping.Columns("tub", "")))
        .hasMessageContainingAll("no column 'tub'", "'tube'");
  }

  /** Rows are joined by slashes, and skip every other row number. */
  private Path workbook(String... worksheets) throws IOException {
    Map<String, String> parts = new LinkedHashMap<>();
    StringBuilder sheets = new StringBuilder();
    StringBuilder links = new StringBuilder();
    for (int i = 1; i <= worksheets.length; i++) {
      sheets.append("<sheet name='tab#' sheetId='#' r:id='r#'/>".replace("#", "" + i));
      links.append(
          "<Relationship Id='r#' Type='worksheet' Target='sheet#.xml'/>".replace("#", "" + i));
      StringBuilder rows = new StringBuilder();
      int number = 0;
      for (String row : worksheets[i - 1].split("/", -1)) {
        number += 2;
        rows.append("<row r='" + number + "'>");
        char column = 'B';
        for (String cell : row.split(",", -1)) {
          rows.append("<c r='" + column++ + number + "'")
              .append(
                  Character.isDigit(cell.charAt(0))
                      ? "><v>" + cell + "</v></c>"
                      : " t='inlineStr'><is><t>" + cell + "</t></is></c>");
        }
        rows.append("</row>");
      }
      parts.put(
          "xl/sheet" + i + ".xml", "<worksheet><sheetData>" + rows + "</sheetData></worksheet>");
    }
    parts.put(
        "[Content_Types].xml",
        "<Types><Override PartName='/xl/workbook.xml' ContentType='application/vnd.openxmlformats"
            + "-officedocument.spreadsheetml.sheet.main+xml'/></Types>");
    parts.put(
        "xl/workbook.xml",
        "<workbook xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'>"
            + ("<sheets>" + sheets + "</sheets></workbook>"));
    parts.put("xl/_rels/workbook.xml.rels", "<Relationships>" + links + "</Relationships>");
    Path file = folder.resolve("book.xlsx");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(UTF_8));
      }
    }
    return file;
  }

  @Test
  void aWorkbookGivesItsFirstWorksheetThatListsSamples() throws IOException {
    Path vcf = new Vcf(List.of("Zoë", "12000000")).write(folder.resolve("a.vcf"));
    Path book = workbook("Notes", "Sample ID,Status/Zoë,1.0/1.2E7,0", "id,status/old,case");
    assertThat(cohorts(vcf, book, Grouping.Columns.USUAL))
        .containsExactly("Zoë cases", "12000000 controls");
    assertThat(warnings.toString()).contains("'tab2', 'tab3'");
    assertThatThrownBy(
            () -> cohorts(vcf, workbook("id,status/Zoë,case/b,ill"), Grouping.Columns.USUAL))
        .hasMessageContaining("book.xlsx, line 6");
    Files.write(book, Arrays.copyOf(Files.readAllBytes(book), 200));
    assertThatThrownBy(() -> cohorts(vcf, book, Grouping.Columns.USUAL))
        .hasMessageContainingAll("book.xlsx", "no whole xlsx");
  }
}
