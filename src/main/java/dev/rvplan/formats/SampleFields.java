package dev.rvplan.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;

/**
 * Which of a record's FORMAT fields matter, and what they mean, for VCF and BCF alike. Each is a
 * place in FORMAT, or −1.
 *
 * @param genotype GT, or else LGT
 * @param depth DP
 * @param quality GQ, if there is a floor for it
 * @param filter FT
 * @param reads LAD or AD, whose sum stands in for a missing DP, if there is a floor for that
 * @param local whether the genotype is LGT, which numbers each sample's own alleles
 * @param localAlleles VCF 4.5's LAA, or Hail's LA
 * @param listsReference whether those start with the reference, as LA does
 */
record SampleFields(
    int genotype,
    int depth,
    int quality,
    int filter,
    int reads,
    boolean local,
    int localAlleles,
    boolean listsReference) {
  private static final int MOST_READS = 1_000_000_000;

  /**
   * A genotype that has just been added to the calls.
   *
   * @param first the size of the calls before it
   * @param depth its DP, or −1
   * @param alternates the record's ALT alleles
   */
  record Genotype(int column, int first, int ploidy, int depth, int alternates) {}

  static SampleFields of(List<String> keys, CallFloor floor) {
    boolean local = !keys.contains("GT") && keys.contains("LGT");
    return new SampleFields(
        keys.indexOf(local ? "LGT" : "GT"),
        keys.indexOf("DP"),
        floor.quality() > 0 ? keys.indexOf("GQ") : -1,
        keys.indexOf("FT"),
        floor.depth() > 0 ? keys.indexOf(keys.contains("LAD") ? "LAD" : "AD") : -1,
        local,
        keys.indexOf(keys.contains("LAA") ? "LAA" : "LA"),
        !keys.contains("LAA"));
  }

  /** Whether more than GT, DP and GQ matter. The readers keep the rest off their fast paths. */
  boolean hasUncommon() {
    return filter >= 0 || reads >= 0 || local;
  }

  /**
   * Gives local alleles the record's numbers, and takes back a genotype that failed FT.
   *
   * @param text the sample's fields, as VCF writes them
   * @param errors makes an error from the words that follow the sample's name
   * @return the genotype's depth, or −1
   */
  int applyUncommon(
      IntFunction<String> text,
      Calls calls,
      Genotype call,
      Function<String, BadInputException> errors) {
    for (int i = call.first(); local && i < calls.size(); i++) {
      if (calls.allele(i) > 0) {
        String listed = localAlleles < 0 ? "" : text.apply(localAlleles);
        String[] alleles = listed.split(",", -1);
        int index = calls.allele(i) - (listsReference ? 0 : 1);
        int allele = index < alleles.length ? whole(alleles[index]) : -1;
        if (allele < 1 || allele > call.alternates()) {
          throw errors.apply(
              " has the local allele "
                  + calls.allele(i)
                  + " in LGT, which its LAA, "
                  + Words.quote(listed)
                  + ", does not lead to an ALT allele; write the file again, with GT");
        }
        calls.renumber(i, allele);
      }
    }
    String verdict = filter < 0 ? "" : text.apply(filter);
    if (!verdict.isEmpty() && !verdict.equals("PASS") && !verdict.equals(".")) {
      calls.mask(call.column(), call.first(), call.ploidy(), true);
    }
    return call.depth() < 0 && reads >= 0 ? sum(text.apply(reads)) : call.depth();
  }

  private static int sum(String counts) {
    int sum = -1;
    for (String count : counts.split(",", -1)) {
      int reads = whole(count);
      sum = reads < 0 ? sum : Math.min(MOST_READS, Math.max(0, sum) + reads);
    }
    return sum;
  }

  private static int whole(String text) {
    byte[] digits = text.getBytes(UTF_8);
    return (int) Math.min(MOST_READS, Bytes.whole(digits, 0, digits.length));
  }
}
