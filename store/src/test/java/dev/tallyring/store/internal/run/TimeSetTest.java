package dev.tallyring.store.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.io.ByteSource;
import dev.tallyring.store.internal.io.ByteWriter;
import java.util.BitSet;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TimeSetTest {
  private static final int END = 400;

  private final Random random = new Random(0);

  @Test
  void agreesWithASetOfBits() {
    for (int trial = 0; trial < 500; trial++) {
      TimeSet a = someSet();
      TimeSet b = someSet();
      assertThat(bits(a.plus(b))).isEqualTo(combined(a, b, BitSet::or));
      assertThat(bits(a.minus(b))).isEqualTo(combined(a, b, BitSet::andNot));
      assertThat(bits(a.within(b))).isEqualTo(combined(a, b, BitSet::and));
      assertThat(a.seconds()).isEqualTo(bits(a).cardinality());
      assertThat(bits(a.first(30)).stream()).isEqualTo(bits(a).stream().limit(30).boxed().toList());
      int from = random.nextInt(END);
      assertThat(a.nextOut(from, 2 * END)).isEqualTo(bits(a).nextClearBit(from));
      assertThat(a.nextIn(from, 2 * END) % (2 * END))
          .isEqualTo(Math.max(0, bits(a).nextSetBit(from)));
      assertThat(a.buckets(Tier.MINUTE).contains(from))
          .isEqualTo(!bits(a).get(from / 60 * 60, from / 60 * 60 + 60).isEmpty());

      ByteWriter out = new ByteWriter();
      a.write(out, 1);
      assertThat(
              TimeSet.read(
                  new ByteReader()
                      .load(ByteSource.of("set", out.toArray(), out.size()), 0, out.size()),
                  1))
          .isEqualTo(a);
    }
  }

  private TimeSet someSet() {
    TimeSet.Builder set = new TimeSet.Builder();
    random
        .ints(random.nextInt(8), 0, END - 40)
        .sorted()
        .forEach(start -> set.add(start, start + random.nextInt(40)));
    return set.build();
  }

  private static BitSet combined(TimeSet a, TimeSet b, BiConsumer<BitSet, BitSet> operation) {
    BitSet bits = bits(a);
    operation.accept(bits, bits(b));
    return bits;
  }

  private static BitSet bits(TimeSet set) {
    BitSet bits = new BitSet();
    IntStream.range(0, END).filter(set::contains).forEach(bits::set);
    return bits;
  }
}
