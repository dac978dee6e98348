package dev.rvplan.power.engine;

import dev.rvplan.gene.DrawnGene;
import dev.rvplan.gene.HaplotypeKind;
import dev.rvplan.gene.HaplotypeKinds;
import dev.rvplan.gene.NodeDistribution;
import java.util.Arrays;

/**
 * Some sums over a gene's haplotypes. What each kind adds to them is worked out when it is first
 * met, and then serves every gene. For one thread.
 */
final class TermTable {
  /** Writes the terms of a kind that has one frequency. */
  interface Terms {
    void of(int number, HaplotypeKind kind, double[] into);
  }

  /** Sums are added up so many at a time. */
  private static final int LANES = 4;

  private final HaplotypeKinds kinds;
  private final Terms source;
  private final int width;

  /** Where each kind's terms start; 0 until they are known. */
  private int[] places = new int[0];

  private double[] terms;
  private int used;

  TermTable(HaplotypeKinds kinds, int sums, Terms source) {
    this.kinds = kinds;
    this.source = source;
    width = (sums + LANES - 1) / LANES * LANES;
    terms = new double[64 * width];
    used = width;
  }

  double[] newSums() {
    return new double[width];
  }

  double term(int kind, int sum) {
    int place = place(kind);
    return terms[place + sum];
  }

  private int place(int kind) {
    return kind < places.length && places[kind] > 0 ? places[kind] : workOut(kind);
  }

  private int workOut(int number) {
    HaplotypeKind kind = kinds.get(number);
    NodeDistribution many = kind.frequencies();
    double[] own = newSums();
    if (many == null) {
      source.of(number, kind, own);
    }
    for (int i = 0; many != null && i < many.size(); i++) {
      int place = place(kind.at(many.first() + i));
      for (int sum = 0; sum < width; sum++) {
        own[sum] += many.chance(i) * terms[place + sum];
      }
    }
    if (number >= places.length) {
      places = Arrays.copyOf(places, kinds.size() + kinds.size() / 4);
    }
    if (used == terms.length) {
      terms = Arrays.copyOf(terms, 2 * used);
    }
    System.arraycopy(own, 0, terms, used, width);
    places[number] = used;
    used += width;
    return places[number];
  }

  /** Adds the sums of one of a gene's cells, multiplied by a factor. */
  void add(DrawnGene gene, int cell, double factor, double[] sums) {
    for (int lane = 0; lane < width; lane += LANES) {
      // The loop that adds makes no call, which lets the compiler keep it in registers.
      while (!addKnown(gene, cell, lane, factor, sums)) {
        for (int entry = gene.start(cell); entry < gene.end(cell); entry++) {
          place(gene.kind(entry));
        }
      }
    }
  }

  /** Adds four of the sums, unless any kind's terms are not known yet. */
  private boolean addKnown(DrawnGene gene, int cell, int lane, double factor, double[] sums) {
    int[] known = places;
    double[] all = terms;
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    for (int entry = gene.start(cell), end = gene.end(cell); entry < end; entry++) {
      int kind = gene.kind(entry);
      int place = kind < known.length ? known[kind] : 0;
      if (place == 0) {
        return false;
      }
      double count = gene.count(entry);
      first += count * all[place + lane];
      second += count * all[place + lane + 1];
      third += count * all[place + lane + 2];
      fourth += count * all[place + lane + 3];
    }
    sums[lane] += factor * first;
    sums[lane + 1] += factor * second;
    sums[lane + 2] += factor * third;
    sums[lane + 3] += factor * fourth;
    return true;
  }
}
