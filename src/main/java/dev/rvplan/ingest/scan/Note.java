package dev.rvplan.ingest.scan;

/** The kinds of name that a {@link Tally} keeps, for the checks and warnings after a scan. */
public enum Note {
  /** Contigs with records, to show when regions match none. */
  CONTIG(100),
  /** Those of them that a region file has too. */
  REGION_CONTIG(Integer.MAX_VALUE),
  UNPLACED_CONTIG(100),
  /** Contigs that would be of another kind in another species. */
  CONTIG_IN_DOUBT(100),
  /** The consequences that were met but not wanted. */
  CONSEQUENCE(300),
  /** The rules, and wanted consequences, that had something to act on. */
  RULE_MET(Integer.MAX_VALUE),
  /** Where records are whose annotation could not be tied to an allele. */
  ANNOTATION_IN_DOUBT(3),
  /** Where SNVs are that a group file lists only with REF and ALT exchanged. */
  SWAPPED_ALLELES(3),
  /** The names and ids of the annotated genes on X, Y and MT. */
  NOT_AUTOSOMAL_GENE(Integer.MAX_VALUE),
  /** The same for the counted genes of which males have one copy. */
  GENE_ON_X(Integer.MAX_VALUE),
  /** Where records on X are that are pseudoautosomal in one build only, if the build is unknown. */
  BUILD_IN_DOUBT(3);

  /** How many are kept: the first by name, so that the order of adding does not matter. */
  final int most;

  Note(int most) {
    this.most = most;
  }
}
