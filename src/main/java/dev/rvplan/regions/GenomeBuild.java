package dev.rvplan.regions;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The human genome builds, as the headers and comments of files name them. */
public enum GenomeBuild {
  NCBI36("NCBI36", "ncbi36|hg18|b36|length=247249719", 2_709_520, 154_584_238),
  GRCH37(
      "GRCh37",
      "grch37|hg19|b37|hs37d5|g1k_v37|assembly19|length=249250621",
      2_699_520,
      154_931_044),
  GRCH38("GRCh38", "grch38|hg38|b38|hs38dh|assembly38|length=248956422", 2_781_479, 155_701_383),
  CHM13("T2T-CHM13", "chm13(v2)?|length=248387328", 2_394_410, 153_925_835);

  private final String label;

  /** Its names, and the length of its chromosome 1 as a VCF would declare it. */
  @SuppressWarnings("ImmutableEnumChecker")
  private final Pattern signs;

  /** On X: the last base of the first pseudoautosomal region, and the first of the second. */
  private final int firstEnds;

  private final int secondStarts;

  GenomeBuild(String label, String signs, int firstEnds, int secondStarts) {
    this.firstEnds = firstEnds;
    this.secondStarts = secondStarts;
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

  /** Whether males have two copies of a position on X. */
  public boolean isPseudoautosomal(long position) {
    return position >= 0 && (position <= firstEnds || position >= secondStarts);
  }

  /** Whether that is so in one of the two usual builds only. */
  public static boolean isInDoubt(long position) {
    return GRCH37.isPseudoautosomal(position) != GRCH38.isPseudoautosomal(position);
  }

  public String label() {
    return label;
  }

  /** The build of a name that the user gave; null for none. */
  public static @Nullable GenomeBuild named(String name) {
    return name.isEmpty()
        ? null
        : namedIn(List.of(name))
            .orElseThrow(
                () ->
                    new BadInputException(
                        "there is no genome build "
                            + Words.quote(name)
                            + "; choose GRCh37, GRCh38, CHM13 or NCBI36"));
  }
}
