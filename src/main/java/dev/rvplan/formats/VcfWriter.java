package dev.rvplan.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rvplan.io.Table;
import dev.rvplan.numerics.Variates;
import dev.rvplan.simulate.SimulatedStudy;
import dev.rvplan.simulate.SimulatedVariant;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes a simulated study as a VCF and a sample sheet. A copy that was missed reads as reference.
 */
public final class VcfWriter {
  private static final String BASES = "ACGT";

  private final SimulatedStudy study;
  private final List<String> cohorts;
  private final String prefix;

  /**
   * Makes the writer.
   *
   * @param cohorts the name of each, of which the first two are the arms
   * @param prefix what every sample's name starts with, so that two studies can be stages of one
   */
  public VcfWriter(SimulatedStudy study, List<String> cohorts, String prefix) {
    this.study = study;
    this.cohorts = cohorts;
    this.prefix = prefix;
  }

  private String sample(int cohort, int person) {
    return prefix + (cohort < 2 ? status(cohort) : "cohort" + (cohort + 1) + "_") + (person + 1);
  }

  private static String status(int cohort) {
    return cohort == 0 ? "case" : cohort == 1 ? "control" : "NA";
  }

  public Table sheet() {
    Table sheet =
        cohorts.size() > 2
            ? new Table("sample", "status", "cohort")
            : new Table("sample", "status");
    for (int cohort = 0; cohort < cohorts.size(); cohort++) {
      for (int person = 0; person < study.people(cohort); person++) {
        sheet.addRow(
            Arrays.<@Nullable Object>asList(
                    sample(cohort, person), status(cohort), cohorts.get(cohort))
                .subList(0, sheet.columns().size()));
      }
    }
    return sheet;
  }

  /** Deals the variants, in random order, to the loci. */
  public void write(List<Locus> loci, Variates random, OutputStream out) throws IOException {
    StringBuilder header = new StringBuilder("##fileformat=VCFv4.2\n##source=rvplan simulate\n");
    loci.stream()
        .map(Locus::contig)
        .distinct()
        .forEach(contig -> header.append("##contig=<ID=").append(contig).append(">\n"));
    header.append(
        "##FORMAT=<ID=GT,Number=1,Type=String,Description=\"Genotype\">\n"
            + "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT");
    int everyone = 0;
    for (int cohort = 0; cohort < cohorts.size(); cohort++) {
      for (int person = 0; person < study.people(cohort); person++, everyone++) {
        header.append('\t').append(sample(cohort, person));
      }
    }
    out.write(header.append('\n').toString().getBytes(UTF_8));
    byte[] reference =
        ("\t0" + "/0".repeat(study.ploidy() - 1)).repeat(everyone).concat("\n").getBytes(UTF_8);
    List<SimulatedVariant> variants = new ArrayList<>(study.variants());
    for (int i = 0; i < variants.size(); i++) {
      Collections.swap(variants, i, i + random.below(variants.size() - i));
      int base = random.below(4);
      String site =
          loci.get(i).contig()
              + "\t"
              + loci.get(i).position()
              + "\t.\t"
              + BASES.charAt(base)
              + "\t"
              + BASES.charAt((base + 1 + random.below(3)) % 4);
      out.write((site + "\t.\tPASS\t.\tGT").getBytes(UTF_8));
      out.write(genotypes(variants.get(i), reference));
    }
  }

  private byte[] genotypes(SimulatedVariant variant, byte[] reference) {
    byte[] line = reference.clone();
    for (int cohort = 0, first = 0;
        cohort < cohorts.size();
        first += study.people(cohort++) * study.ploidy()) {
      for (int chromosome : variant.chromosomes(cohort)) {
        line[2 * (first + chromosome) + 1] = '1';
      }
    }
    return line;
  }
}
