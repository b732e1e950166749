package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Bytes;
import io.colom.codecs.bytes.Deflation;
import io.colom.codecs.bytes.Words;
import io.colom.codecs.kernel.Selection;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Words in planes of bytes under Deflate, in pages of 4,096. A page is decoded whole, and is then held weakly: it
 * serves further reads until the next garbage collection, and so takes nothing from the memory budget.
 *
 * <pre>
 * for each page, a string of:
 *   u8             deltas  1 if a code is the step from the value before, as in a signed varint; 0 if from the base
 *   signed varint  base    the first value, or the least
 *   u8             n       0 to 8
 *   page[n]        planes  a byte of every code each, lowest first
 * </pre>
 */
public final class DeflatedColumn extends IntColumn {
    private static final int PAGE_VALUES = Selection.MAX_ROWS;

    private final Bytes bytes;
    private final long[] offsets;

    private volatile WeakReference<@Nullable Page @Nullable []> decoded = new WeakReference<>(null);

    /** A decoded page. Threads race to store one, which is safe because its field is final. */
    @SuppressWarnings("ArrayRecordComponent") // Pages are never compared, and never change.
    private record Page(long[] values) {}

    DeflatedColumn(ByteScanner in, int size) {
        super(size);
        bytes = in.bytes();
        offsets = in.skipStrings(Math.ceilDiv(size, PAGE_VALUES));
    }

    public static IntPlan plan(long[] values, int size) {
        ByteSink pages = new ByteSink();
        for (int from = 0; from < size; from += PAGE_VALUES) {
            ByteSink page = writePage(Arrays.copyOfRange(values, from, Math.min(size, from + PAGE_VALUES)));
            pages.putVarint(page.size()).put(page);
        }
        return IntPlan.of(IntEncoding.DEFLATED, EncodingPlan.of(pages));
    }

    private static ByteSink writePage(long[] values) {
        long least = PackedColumn.least(values, values.length);
        long[] distances = new long[values.length];
        long[] steps = new long[values.length];
        for (int i = 0; i < values.length; i++) {
            long step = values[i] - values[Math.max(0, i - 1)];
            distances[i] = values[i] - least;
            steps[i] = Words.zigzag(step);
        }
        boolean deltas = entropyBits(steps) < entropyBits(distances);
        long[] codes = deltas ? steps : distances;
        int planes = planesOf(codes);
        ByteSink out = new ByteSink().putByte(deltas ? 1 : 0);
        out.putSignedVarint(deltas ? values[0] : least).putByte(planes);
        byte[] plane = new byte[codes.length];
        for (int shift = 0; shift < planes * Byte.SIZE; shift += Byte.SIZE) {
            for (int i = 0; i < codes.length; i++) {
                plane[i] = (byte) (codes[i] >>> shift);
            }
            Deflation.write(plane, plane.length, out);
        }
        return out;
    }

    private static int planesOf(long[] codes) {
        return Math.ceilDiv(PackedColumn.widthAbove(0, codes, codes.length), Byte.SIZE);
    }

    private static double entropyBits(long[] codes) {
        double bits = 0;
        for (int plane = planesOf(codes) - 1; plane >= 0; plane--) {
            int[] counts = new int[1 << Byte.SIZE];
            for (long code : codes) {
                counts[(int) (code >>> (plane * Byte.SIZE)) & 0xFF]++;
            }
            bits += Logarithms.entropy(counts, counts.length, codes.length);
        }
        return bits;
    }

    @Override
    public IntEncoding encoding() {
        return IntEncoding.DEFLATED;
    }

    @Override
    public long get(int index) {
        return page(index / PAGE_VALUES)[index % PAGE_VALUES];
    }

    @Override
    public void decode(int from, int count, long[] out) {
        for (int done = 0; done < count; ) {
            int position = (from + done) % PAGE_VALUES;
            int length = Math.min(count - done, PAGE_VALUES - position);
            System.arraycopy(page((from + done) / PAGE_VALUES), position, out, done, length);
            done += length;
        }
    }

    private long[] page(int number) {
        @Nullable Page[] pages = decoded.get();
        if (pages == null) {
            pages = new Page[offsets.length - 1];
            decoded = new WeakReference<>(pages);
        }
        Page page = pages[number];
        if (page == null) {
            page = new Page(inflate(number));
            pages[number] = page;
        }
        return page.values;
    }

    private long[] inflate(int number) {
        ByteScanner in = new ByteScanner(bytes, offsets[number], offsets[number + 1] - offsets[number]);
        in.getVarint();
        boolean deltas = in.getCount(1) == 1;
        long base = in.getSignedVarint();
        int planes = in.getCount(Long.BYTES);
        long[] values = new long[Math.min(PAGE_VALUES, size - number * PAGE_VALUES)];
        byte[] plane = new byte[values.length];
        for (int shift = 0; shift < planes * Byte.SIZE; shift += Byte.SIZE) {
            Deflation.read(in, plane);
            for (int i = 0; i < values.length; i++) {
                values[i] |= (plane[i] & 0xFFL) << shift;
            }
        }
        for (int i = 0; i < values.length; i++) {
            base += deltas ? Words.unzigzag(values[i]) : 0;
            values[i] = deltas ? base : base + values[i];
        }
        return values;
    }
}
