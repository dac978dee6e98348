package dev.rvplan.pilot;

import dev.rvplan.common.Packed;
import it.unimi.dsi.fastutil.ints.IntList;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A gene's {@link Haplotypes} as bytes. An exome has half a million, which pass through several
 * steps of the pipeline that never look at them.
 */
public final class PackedHaplotypes implements Serializable {
  private static final long serialVersionUID = 1;

  /** Those of a gene whose variants were not counted, which is not the same as having none. */
  public static final PackedHaplotypes UNCOUNTED = new PackedHaplotypes(new byte[0]);

  private final byte[] bytes;

  private PackedHaplotypes(byte[] bytes) {
    this.bytes = bytes;
  }

  public static PackedHaplotypes of(List<Haplotypes> all) {
    Packed out = new Packed();
    out.put(all.size());
    for (Haplotypes each : all) {
      out.put(each.masks());
      out.put(each.copies());
      out.put(each.copies() - each.inControls());
      out.put(each.variants());
      out.put(each.count());
      out.put(each.byAncestry().size());
      each.byAncestry().forEach(copies -> out.put(copies));
    }
    return new PackedHaplotypes(out.toBytes());
  }

  public static PackedHaplotypes readFrom(Packed in) {
    return new PackedHaplotypes(in.nextBytes());
  }

  public void writeTo(Packed out) {
    out.put(bytes);
  }

  public boolean counted() {
    return bytes.length > 0;
  }

  public List<Haplotypes> unpack() {
    Packed in = new Packed(bytes);
    Haplotypes[] all = new Haplotypes[counted() ? in.nextInt() : 0];
    for (int i = 0; i < all.length; i++) {
      int masks = in.nextInt();
      int copies = in.nextInt();
      all[i] =
          new Haplotypes(
              masks,
              copies,
              copies - in.nextInt(),
              in.nextInt(),
              in.nextInt(),
              IntList.of(in.nextInts()));
    }
    return Arrays.asList(all);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PackedHaplotypes packed && Arrays.equals(bytes, packed.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }
}
