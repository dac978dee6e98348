package dev.rvplan.ingest.scan;

import java.io.Serializable;

/** Positions on a contig, both ends included. */
public record Span(String contig, long first, long last) implements Serializable {
  boolean holds(String otherContig, long position) {
    return position >= first && position <= last && contig.equals(otherContig);
  }

  Span cover(Span other) {
    return new Span(contig, Math.min(first, other.first), Math.max(last, other.last));
  }
}
