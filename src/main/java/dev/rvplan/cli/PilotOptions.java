package dev.rvplan.cli;

import dev.rvplan.common.BadInputException;
import dev.rvplan.common.Words;
import dev.rvplan.fit.spectrum.MixtureFit;
import dev.rvplan.formats.CallFloor;
import dev.rvplan.ingest.CountingRules;
import dev.rvplan.ingest.PilotFiles;
import dev.rvplan.ingest.PilotSource;
import dev.rvplan.ingest.samples.Grouping;
import dev.rvplan.io.Storage;
import dev.rvplan.regions.GenomeBuild;
import dev.rvplan.regions.Mask;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.UnaryOperator;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say how to group and count a pilot. */
final class PilotOptions {
  @Mixin private final SheetOptions sheet = new SheetOptions();

  @Option(
      names = "--group-by",
      paramLabel = "COLUMN",
      order = 2,
      description = "Make a cohort of each value in this column of the sheet.")
  private String column = "";

  @Option(
      names = "--populations",
      paramLabel = "NAME",
      split = ",",
      order = 21,
      description = "In a sites-only VCF, read AC_NAME and AN_NAME instead of AC and AN.")
  private List<String> populations = new ArrayList<>();

  @Option(
      names = "--draws",
      paramLabel = "N",
      order = 22,
      description = "The chromosomes behind a bare histogram.")
  private int draws;

  @Option(
      names = "--min-dp",
      paramLabel = "N",
      order = 23,
      description = "Genotypes with a lower DP count as missing.")
  private int minDepth;

  @Option(
      names = "--min-gq",
      paramLabel = "N",
      order = 24,
      description = "Genotypes with a lower GQ count as missing.")
  private int minQuality;

  @Option(
      names = "--min-call-rate",
      paramLabel = "SHARE",
      order = 25,
      description = "Skip records with a lower share of called chromosomes.")
  private double minCallRate;

  @Option(names = "--snvs-only", order = 26, description = "Count single-base changes alone.")
  private boolean snvsOnly;

  @Option(names = "--fold", order = 27, description = "Count the minor allele instead of ALT.")
  private boolean fold;

  @Option(
      names = "--missing-as-reference",
      order = 28,
      description = "Take missing calls as the reference.")
  private boolean missingAsReference;

  @Option(
      names = "--within",
      paramLabel = "REGIONS",
      order = 29,
      description = "Count only inside the regions of this BED, GTF, GFF3 or group file.")
  private String within = "";

  @Option(
      names = "--info",
      paramLabel = "CONDITION",
      order = 30,
      description =
          "Count only where INFO or the annotation meets this, such as 'AF<0.01' or 'LoF=HC or"
              + " REVEL>0.5'. May be repeated.")
  private List<String> info = new ArrayList<>();

  @Option(
      names = "--consequences",
      paramLabel = "TERM",
      split = ",",
      order = 31,
      description = "Count only alleles with one of these annotated consequences or impacts.")
  private List<String> consequences = new ArrayList<>();

  @Option(
      names = "--project",
      paramLabel = "DRAWS",
      order = 32,
      description = "Project each cohort down to so many chromosomes.")
  private int project;

  @Option(
      names = "--mask",
      paramLabel = "NAME",
      order = 33,
      description =
          "Count only these categories of the group file, such as lof,missense, or this mask of"
              + " --mask-file.")
  private String mask = "";

  @Option(
      names = "--mask-file",
      paramLabel = "FILE",
      order = 34,
      description = "regenie's mask definitions.")
  private String maskFile = "";

  @Option(
      names = "--autosomes",
      paramLabel = "N",
      order = 35,
      description = "How many autosomes the species has. Default: told from the contigs.")
  private int autosomes;

  @Option(
      names = "--chromosomes",
      paramLabel = "autosomes|all",
      order = 36,
      description =
          "all also counts X, where males have one copy; sexes come from the sheet, fam or psam.")
  private String chromosomes = "autosomes";

  @Option(
      names = "--build",
      paramLabel = "NAME",
      order = 37,
      description =
          "GRCh37 or GRCh38, for the pseudoautosomal regions. Default: as the header says.")
  private String build = "";

  /** The pilot in these files. Its headers and sheet are checked at once, ahead of any pipeline. */
  PilotFiles open(List<String> files, boolean detailed) {
    return open(files, sheet.grouping(column, populations), detailed);
  }

  /** The same with its cohorts as ancestries, among which are these; spectra stay as they are. */
  PilotFiles openByAncestry(List<String> files, Collection<String> wanted) {
    boolean counts = sheet.path().isEmpty() && populations.isEmpty();
    PilotFiles plain = open(files, true);
    if (!plain.hasRecords()) {
      return plain;
    }
    if (!plain.roster().people().isEmpty() && column.isEmpty()) {
      throw new BadInputException(
          "a mix of --people needs each sample's ancestry; give --samples, and its column with"
              + " --group-by");
    }
    List<String> named = counts ? List.copyOf(wanted) : populations;
    PilotFiles mixed =
        open(
            files,
            sheet.grouping(column, named).withAncestry(column.isEmpty() ? named : List.of(column)),
            true);
    wanted.forEach(name -> MixtureFit.indexOf(mixed.roster().ancestries(), name));
    return mixed;
  }

  private PilotFiles open(List<String> files, Grouping grouping, boolean detailed) {
    if (!chromosomes.matches("(?i)all|autosomes")) {
      throw new BadInputException(
          "--chromosomes is " + Words.quote(chromosomes) + "; it must be autosomes or all");
    }
    UnaryOperator<String> absolute = path -> path.isEmpty() ? path : Storage.absolute(path);
    return new PilotFiles(
        new PilotSource(
            files.stream().map(Storage::absolute).toList(),
            grouping,
            new CountingRules(
                new CallFloor(minDepth, minQuality),
                minCallRate,
                snvsOnly,
                fold,
                missingAsReference,
                absolute.apply(within),
                new Mask(mask, absolute.apply(maskFile)),
                info,
                consequences,
                project,
                autosomes,
                chromosomes.equalsIgnoreCase("all"),
                GenomeBuild.named(build)),
            "",
            draws,
            detailed));
  }
}
