package dev.rvplan.model;

/** Which of a person's alleles a gene's effect acts on, and its test counts. */
public enum Inheritance {
  /** Any one allele. */
  DOMINANT,

  /** One on each of a person's copies of the gene; a male has only one copy of most of X. */
  RECESSIVE,

  /** A new mutation, which both parents lack. The people of such a design are trios. */
  DE_NOVO
}
