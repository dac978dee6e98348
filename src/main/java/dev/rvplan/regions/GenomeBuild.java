package dev.rvplan.regions;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** The human genome builds, as the headers and comments of files name them. */
public enum GenomeBuild {
  NCBI36("NCBI36", "ncbi36|hg18|b36|length=247249719"),
  GRCH37("GRCh37", "grch37|hg19|b37|hs37d5|g1k_v37|assembly19|length=249250621"),
  GRCH38("GRCh38", "grch38|hg38|b38|hs38dh|assembly38|length=248956422"),
  CHM13("T2T-CHM13", "chm13(v2)?|length=248387328");

  private final String label;

  /** Its names, and the length of its chromosome 1 as a VCF would declare it. */
  @SuppressWarnings("ImmutableEnumChecker")
  private final Pattern signs;

  GenomeBuild(String label, String signs) {
    this.label = label;
    this.signs = Pattern.compile("(?i)(?<![a-z0-9])(" + signs + ")(?![a-z0-9])");
  }

  /** The build that the lines name, unless they name several, as those of lifted files do. */
  public static Optional<GenomeBuild> namedIn(Collection<String> lines) {
    List<GenomeBuild> named =
        Arrays.stream(values())
            .filter(build -> lines.stream().anyMatch(line -> build.signs.matcher(line).find()))
            .toList();
    return named.size() == 1 ? Optional.of(named.get(0)) : Optional.empty();
  }

  public String label() {
    return label;
  }
}
