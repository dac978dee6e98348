package dev.rvplan.pilot;

import java.util.List;

/**
 * A gene's rare haplotypes of one kind. Variants that the same people carry are one haplotype;
 * without genotypes, each variant is its own.
 *
 * @param masks one bit for each mask that holds them; 1 in a study without masks
 * @param copies the MAC of each in the whole pilot
 * @param inControls those of the copies that are in controls
 * @param variants the variants on each
 * @param count how many such haplotypes the gene has
 * @param byAncestry its copies in each ancestry; empty if none were given
 */
public record Haplotypes(
    int masks, int copies, int inControls, int variants, int count, List<Integer> byAncestry) {}
