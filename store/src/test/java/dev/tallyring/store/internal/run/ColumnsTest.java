package dev.tallyring.store.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.io.ByteSource;
import dev.tallyring.store.internal.io.ByteWriter;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class ColumnsTest {
  private final Random random = new Random(1);

  @Test
  void longsOfEveryWidthComeBack() {
    for (int width = 1; width <= Long.SIZE; width++) {
      for (int count : new int[] {1, 2, 3, 7, 64, Block.MAX_ROWS}) {
        int jobs = Long.SIZE - width;
        long base = random.nextLong();
        long[] values = random.longs(count).map(bits -> base + (bits >>> jobs)).toArray();
        assertThat(decode(longs(values), count)).isEqualTo(values);
        long[] walk =
            LongStream.iterate(base, last -> last + (random.nextLong() >> jobs))
                .limit(count)
                .toArray();
        assertThat(decode(longs(walk), count)).isEqualTo(walk);
      }
    }
  }

  @Test
  void doublesComeBackBitForBit() {
    double[] odd = {
      0.0, -0.0, Double.MIN_VALUE, Double.MAX_VALUE, -Double.MAX_VALUE, 0.1 + 0.2, 1e18, Math.PI
    };
    for (int round = 0; round < 2_000; round++) {
      double scale = Math.pow(10, random.nextInt(18));
      long[] bits =
          DoubleStream.generate(
                  () ->
                      random.nextInt(20) == 0
                          ? odd[random.nextInt(odd.length)]
                          : random.nextInt() / scale)
              .limit(1 + random.nextInt(30))
              .mapToLong(Double::doubleToRawLongBits)
              .toArray();
      assertThat(decode(doubles(bits), bits.length)).isEqualTo(bits);
    }
  }

  @Test
  void skewedLongsComeBack() {
    for (int round = 0; round < 5_000; round++) {
      long base = random.nextBoolean() ? 0 : random.nextLong();
      int rarity = 1 + random.nextInt(random.nextBoolean() ? 2 : 50);
      double mean = Math.pow(2, random.nextInt(64)) * (random.nextInt(8) == 0 ? -1 : 1);
      long[] values =
          LongStream.generate(
                  () -> random.nextInt(rarity) > 0 ? 0 : (long) (mean * random.nextExponential()))
              .map(value -> base + value)
              .limit(1 + random.nextInt(Block.MAX_ROWS))
              .toArray();
      byte[] column = skewed(values);
      ByteReader in =
          new ByteReader().load(ByteSource.of("column", column, column.length), 0, column.length);
      long[] decoded = new long[values.length];
      Columns.get(in, decoded, 0, 1, Columns.Slice.all(values.length));
      assertThat(decoded).isEqualTo(values);
      assertThat(in.hasMore()).isFalse();
    }
  }

  @Test
  void gapsBetweenRandomEventsTakeLittleMoreThanTheirEntropy() {
    long[] gaps =
        LongStream.generate(() -> (long) (600 * random.nextExponential())).limit(512).toArray();
    double entropyBits = Math.log(600 * Math.E) / Math.log(2);
    assertThat(8.0 * skewed(gaps).length / gaps.length).isLessThan(entropyBits + 0.4);
  }

  private static byte[] skewed(long... values) {
    ByteWriter out = new ByteWriter();
    SkewedColumns.put(out, values.clone(), values.length);
    return out.toArray();
  }

  @Test
  void pricesTakeAboutAByteEach() {
    long[] bits =
        LongStream.iterate(123_456, cents -> cents + random.nextInt(-50, 51))
            .limit(Block.MAX_ROWS)
            .map(cents -> Double.doubleToRawLongBits((double) cents / 100))
            .toArray();
    assertThat(doubles(bits)).hasSizeLessThan(bits.length);
  }

  @Test
  void theBytesAreThoseThatTheManualSpecifies() {
    HexFormat hex = HexFormat.ofDelimiter(" ");
    assertThat(hex.formatHex(longs(5, 7, 6, 5))).isEqualTo("00 0a 02 18");
    assertThat(hex.formatHex(longs(10, 20, 30, 40))).isEqualTo("01 14 14 00");
    assertThat(hex.formatHex(doubles(Double.doubleToRawLongBits(1.5))))
        .isEqualTo("03 01 00 1e 00 00 00 00");
  }

  private static byte[] longs(long... values) {
    ByteWriter out = new ByteWriter();
    Columns.putLongs(out, values.clone(), values.length);
    return out.toArray();
  }

  private static byte[] doubles(long... bits) {
    ByteWriter out = new ByteWriter();
    Columns.putDoubles(out, bits.clone(), bits.length, Columns::putLongs);
    return out.toArray();
  }

  private long[] decode(byte[] column, int count) {
    ByteSource bytes = ByteSource.of("column", column, column.length);
    ByteReader in = new ByteReader().load(bytes, 0, column.length);
    long[] values = new long[count];
    Columns.get(in, values, 0, 1, Columns.Slice.all(count));
    assertThat(in.hasMore()).isFalse();

    int from = random.nextInt(count);
    int to = random.nextInt(from, count) + 1;
    long[] slice = new long[to - from];
    Columns.get(in.rewind(), slice, 0, 1, new Columns.Slice(count, from, to));
    assertThat(slice).isEqualTo(Arrays.copyOfRange(values, from, to));
    assertThat(in.hasMore()).isFalse();
    return values;
  }
}
