package io.colom.codecs.kernel;

import io.colom.codecs.bytes.Doubles;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** Kernels on the Vector API. No other class may name that API, which is absent unless the JVM is told to add it. */
final class VectorKernels implements Kernels {
    private static final VectorSpecies<Byte> BYTES =
            ByteVector.SPECIES_PREFERRED.vectorBitSize() > 512 ? ByteVector.SPECIES_512 : ByteVector.SPECIES_PREFERRED;

    private static final VectorSpecies<Short> SHORTS = BYTES.withLanes(short.class);
    private static final VectorSpecies<Integer> INTS = BYTES.withLanes(int.class);
    private static final VectorSpecies<Long> LONGS = BYTES.withLanes(long.class);

    // For prefix sums, in blocks of 4, 8 and 16 lanes: a shuffle that gives all the last lane of the block's lower
    // half,
    // and a mask of its upper half. Then the shuffles that give each lane of one half of the vector twice.
    private static final IntVector MIDDLE_OF_4 = lanes(lane -> (lane & -4) + 1);
    private static final IntVector MIDDLE_OF_8 = lanes(lane -> (lane & -8) + 3);
    private static final IntVector MIDDLE_OF_16 = lanes(lane -> (lane & -16) + 7);
    private static final IntVector UPPER_OF_4 = lanes(lane -> (lane & 2) == 0 ? 0 : -1);
    private static final IntVector UPPER_OF_8 = lanes(lane -> (lane & 4) == 0 ? 0 : -1);
    private static final IntVector UPPER_OF_16 = lanes(lane -> (lane & 8) == 0 ? 0 : -1);
    private static final IntVector LOW_HALF = lanes(lane -> lane / 2);
    private static final IntVector HIGH_HALF = lanes(lane -> LONGS.length() + lane / 2);

    private final CodeLanes inBytes = new CodeLanes(Byte.BYTES, BYTES.length());
    private final CodeLanes inShorts = new CodeLanes(Short.BYTES, BYTES.length());
    private final CodeLanes inInts = new CodeLanes(Integer.BYTES, BYTES.length());
    private final CodeLanes inLongs = new CodeLanes(Long.BYTES, Long.BYTES * Byte.SIZE);

    /**
     * Whether these kernels are of any use. With narrower vectors the JVM lacks instructions for masks, shuffles and
     * lanes of 64 bits, and emulates them many times more slowly than plain code runs.
     */
    static boolean hardwareIsWideEnough() {
        return BYTES.vectorBitSize() >= 256;
    }

    private static IntVector lanes(IntUnaryOperator valueOfLane) {
        return IntVector.fromArray(
                INTS, IntStream.range(0, INTS.length()).map(valueOfLane).toArray(), 0);
    }

    /** Whether the hardware adds under a mask in one instruction. */
    boolean hasMasks() {
        return BYTES.vectorBitSize() == 512;
    }

    @Override
    public String description() {
        return "vector, " + BYTES.vectorBitSize() + " bits";
    }

    @Override
    public int countIntsBelow(byte[] node, int bound) {
        int count = 0;
        for (int at = 0; at < NODE_LANES * Integer.BYTES; at += BYTES.length()) {
            count += ByteVector.fromArray(BYTES, node, at)
                    .reinterpretAsInts()
                    .compare(VectorOperators.ULT, bound)
                    .trueCount();
        }
        return count;
    }

    @Override
    public int countLongsBelow(byte[] node, long bound) {
        int count = 0;
        for (int at = 0; at < NODE_LANES * Long.BYTES; at += BYTES.length()) {
            count += ByteVector.fromArray(BYTES, node, at)
                    .reinterpretAsLongs()
                    .compare(VectorOperators.ULT, bound)
                    .trueCount();
        }
        return count;
    }

    /** Filters packed codes: each is shuffled into a lane and stays at its bit offset; the bounds are shifted to it. */
    @Override
    public void keepPacked(byte[] packed, int width, int count, int low, int span, long[] bits) {
        if (inBytes.holds(width)) {
            keepPackedInBytes(packed, width, count, low, span, bits);
        } else if (inShorts.holds(width)) {
            keepPackedInShorts(packed, width, count, low, span, bits);
        } else {
            keepPackedInInts(packed, width, count, low, span, bits);
        }
    }

    private void keepPackedInBytes(byte[] packed, int width, int count, int low, int span, long[] bits) {
        ByteVector places = ByteVector.fromArray(BYTES, inBytes.places(width), 0);
        ByteVector units = ByteVector.fromArray(BYTES, inBytes.units(width), 0);
        ByteVector masks = units.mul((byte) ((1 << width) - 1));
        ByteVector lows = units.mul((byte) low);
        ByteVector spans = units.mul((byte) span);
        for (int word = 0; word * Long.SIZE < count; word++) {
            long kept = 0;
            for (int lane = 0; lane < Long.SIZE; lane += BYTES.length()) {
                ByteVector codes = ByteVector.fromArray(BYTES, packed, (word * Byte.SIZE + lane / Byte.SIZE) * width);
                ByteVector distances = places.selectFrom(codes).and(masks).sub(lows);
                kept |= distances.compare(VectorOperators.ULE, spans).toLong() << lane;
            }
            bits[word] &= kept;
        }
    }

    private void keepPackedInShorts(byte[] packed, int width, int count, int low, int span, long[] bits) {
        ByteVector places = ByteVector.fromArray(BYTES, inShorts.places(width), 0);
        ShortVector units =
                ByteVector.fromArray(BYTES, inShorts.units(width), 0).reinterpretAsShorts();
        ShortVector masks = units.mul((short) ((1 << width) - 1));
        ShortVector lows = units.mul((short) low);
        ShortVector spans = units.mul((short) span);
        for (int word = 0; word * Long.SIZE < count; word++) {
            long kept = 0;
            for (int lane = 0; lane < Long.SIZE; lane += SHORTS.length()) {
                ByteVector codes = ByteVector.fromArray(BYTES, packed, (word * Byte.SIZE + lane / Byte.SIZE) * width);
                ShortVector distances = places.selectFrom(codes)
                        .reinterpretAsShorts()
                        .and(masks)
                        .sub(lows);
                kept |= distances.compare(VectorOperators.ULE, spans).toLong() << lane;
            }
            bits[word] &= kept;
        }
    }

    private void keepPackedInInts(byte[] packed, int width, int count, int low, int span, long[] bits) {
        ByteVector places = ByteVector.fromArray(BYTES, inInts.places(width), 0);
        IntVector units = ByteVector.fromArray(BYTES, inInts.units(width), 0).reinterpretAsInts();
        IntVector masks = units.mul((1 << width) - 1);
        IntVector lows = units.mul(low);
        IntVector spans = units.mul(span);
        for (int word = 0; word * Long.SIZE < count; word++) {
            long kept = 0;
            for (int lane = 0; lane < Long.SIZE; lane += INTS.length()) {
                ByteVector codes = ByteVector.fromArray(BYTES, packed, (word * Byte.SIZE + lane / Byte.SIZE) * width);
                IntVector distances =
                        places.selectFrom(codes).reinterpretAsInts().and(masks).sub(lows);
                kept |= distances.compare(VectorOperators.ULE, spans).toLong() << lane;
            }
            bits[word] &= kept;
        }
    }

    @Override
    public void keepDifferences(
            byte[] left, int leftWidth, byte[] right, int rightWidth, int count, int low, int span, long[] bits) {
        ByteVector leftPlaces = ByteVector.fromArray(BYTES, inInts.places(leftWidth), 0);
        ByteVector rightPlaces = ByteVector.fromArray(BYTES, inInts.places(rightWidth), 0);
        IntVector leftShifts =
                ByteVector.fromArray(BYTES, inInts.shifts(leftWidth), 0).reinterpretAsInts();
        IntVector rightShifts =
                ByteVector.fromArray(BYTES, inInts.shifts(rightWidth), 0).reinterpretAsInts();
        for (int word = 0; word * Long.SIZE < count; word++) {
            long kept = 0;
            for (int lane = 0; lane < Long.SIZE; lane += INTS.length()) {
                int eighth = word * Byte.SIZE + lane / Byte.SIZE;
                IntVector minuends = leftPlaces
                        .selectFrom(ByteVector.fromArray(BYTES, left, eighth * leftWidth))
                        .reinterpretAsInts()
                        .lanewise(VectorOperators.LSHR, leftShifts)
                        .and((1 << leftWidth) - 1);
                IntVector subtrahends = rightPlaces
                        .selectFrom(ByteVector.fromArray(BYTES, right, eighth * rightWidth))
                        .reinterpretAsInts()
                        .lanewise(VectorOperators.LSHR, rightShifts)
                        .and((1 << rightWidth) - 1);
                kept |= minuends.sub(subtrahends)
                                .sub(low)
                                .compare(VectorOperators.ULE, span)
                                .toLong()
                        << lane;
            }
            bits[word] &= kept;
        }
    }

    @Override
    public void splitBytes(
            byte[] bytes, int count, int low, int high, int tie, int otherTie, long[] bits, long[] ties) {
        for (int word = 0; word * Long.SIZE < count; word++) {
            long kept = 0;
            long tied = 0;
            for (int lane = 0; lane < Long.SIZE; lane += BYTES.length()) {
                ByteVector values = ByteVector.fromArray(BYTES, bytes, word * Long.SIZE + lane);
                kept |= values.sub((byte) low)
                                .compare(VectorOperators.ULE, (byte) (high - low))
                                .toLong()
                        << lane;
                tied |= values.eq((byte) tie).or(values.eq((byte) otherTie)).toLong() << lane;
            }
            ties[word] = bits[word] & tied;
            bits[word] &= kept & ~tied;
        }
    }

    @Override
    public void keepWords(long[] values, int count, long low, long span, long[] bits) {
        for (int word = 0; word * Long.SIZE < count; word++) {
            long kept = 0;
            for (int lane = 0; lane < Long.SIZE; lane += LONGS.length()) {
                LongVector distances = LongVector.fromArray(LONGS, values, word * Long.SIZE + lane)
                        .sub(low);
                kept |= distances.compare(VectorOperators.ULE, span).toLong() << lane;
            }
            bits[word] &= kept;
        }
    }

    @Override
    public void keepInts(int[] values, int count, int low, int span, long[] bits) {
        for (int word = 0; word * Long.SIZE < count; word++) {
            long kept = 0;
            for (int lane = 0; lane < Long.SIZE; lane += INTS.length()) {
                IntVector distances = IntVector.fromArray(INTS, values, word * Long.SIZE + lane)
                        .sub(low);
                kept |= distances.compare(VectorOperators.ULE, span).toLong() << lane;
            }
            bits[word] &= kept;
        }
    }

    @Override
    public void unpackSelected(byte[] packed, int width, int count, long base, long[] bits, long[] out) {
        if (LONGS.length() != Byte.SIZE) {
            unpack(packed, width, count, base, out);
            compact(out, count, bits);
            return;
        }
        ByteVector places = ByteVector.fromArray(BYTES, inLongs.places(width), 0);
        LongVector shifts =
                ByteVector.fromArray(BYTES, inLongs.shifts(width), 0).reinterpretAsLongs();
        long mask = (1L << width) - 1;
        for (int i = 0, at = 0, next = 0; i < count; i += Byte.SIZE, at += width) {
            long selected = (bits[i >>> 6] >>> i) & 0xFF;
            places.selectFrom(ByteVector.fromArray(BYTES, packed, at))
                    .reinterpretAsLongs()
                    .lanewise(VectorOperators.LSHR, shifts)
                    .and(mask)
                    .add(base)
                    .compress(VectorMask.fromLong(LONGS, selected))
                    .intoArray(out, next);
            next += Long.bitCount(selected);
        }
    }

    @Override
    public long sumWords(long[] values, int count, long[] bits) {
        // Two sums, so that each addition need not wait for the one before.
        LongVector even = LongVector.zero(LONGS);
        LongVector odd = even;
        for (int word = 0; word * Long.SIZE < count; word++) {
            long selected = bits[word];
            for (int lane = 0; lane < Long.SIZE; lane += 2 * LONGS.length()) {
                int i = word * Long.SIZE + lane;
                even = even.add(LongVector.fromArray(LONGS, values, i), VectorMask.fromLong(LONGS, selected >>> lane));
                odd = odd.add(
                        LongVector.fromArray(LONGS, values, i + LONGS.length()),
                        VectorMask.fromLong(LONGS, selected >>> (lane + LONGS.length())));
            }
        }
        return even.add(odd).reduceLanes(VectorOperators.ADD);
    }

    /**
     * Unpacks in groups of eight codes, which begin on a byte. If a vector holds fewer, each pass does part of each.
     */
    @Override
    public void unpack(byte[] packed, int width, int count, long base, long[] out) {
        for (int first = 0; first < Byte.SIZE; first += LONGS.length()) {
            int skipped = first * width / Byte.SIZE;
            ByteVector places = ByteVector.fromArray(BYTES, inLongs.places(width), first * Long.BYTES)
                    .sub((byte) skipped);
            LongVector shifts = ByteVector.fromArray(BYTES, inLongs.shifts(width), first * Long.BYTES)
                    .reinterpretAsLongs();
            long mask = (1L << width) - 1;
            for (int i = first, at = skipped; i < count; i += Byte.SIZE, at += width) {
                places.selectFrom(ByteVector.fromArray(BYTES, packed, at))
                        .reinterpretAsLongs()
                        .lanewise(VectorOperators.LSHR, shifts)
                        .and(mask)
                        .add(base)
                        .intoArray(out, i);
            }
        }
    }

    /**
     * Sums as SBoost does: lanes of 32 bits add themselves up in as many steps as their number has bits. Only then are
     * they widened, since with lanes of 64 bits the shuffles cost as much as a plain loop.
     */
    @Override
    public void unpackSums(byte[] packed, int width, int count, long base, long first, long[] out) {
        ByteVector places = ByteVector.fromArray(BYTES, inInts.places(width), 0);
        IntVector shifts = ByteVector.fromArray(BYTES, inInts.shifts(width), 0).reinterpretAsInts();
        LongVector lowBases = LongVector.zero(LONGS).addIndex(1).mul(base);
        LongVector highBases = lowBases.add(LONGS.length() * base);
        long before = first;
        for (int i = 0; i < count; i += INTS.length()) {
            IntVector codes = places.selectFrom(ByteVector.fromArray(BYTES, packed, i / Byte.SIZE * width))
                    .reinterpretAsInts()
                    .lanewise(VectorOperators.LSHR, shifts)
                    .and((1 << width) - 1);
            IntVector sums = codes.add(codes.reinterpretAsLongs()
                    .lanewise(VectorOperators.LSHL, Integer.SIZE)
                    .reinterpretAsInts());
            sums = sums.add(MIDDLE_OF_4.selectFrom(sums).and(UPPER_OF_4));
            sums = sums.add(MIDDLE_OF_8.selectFrom(sums).and(UPPER_OF_8));
            if (INTS.length() > Byte.SIZE) {
                sums = sums.add(MIDDLE_OF_16.selectFrom(sums).and(UPPER_OF_16));
            }
            IntVector earlier = sums.sub(codes);
            LongVector carried = LongVector.broadcast(LONGS, before);
            widen(LOW_HALF, earlier).add(lowBases).add(carried).intoArray(out, i);
            widen(HIGH_HALF, earlier).add(highBases).add(carried).intoArray(out, i + LONGS.length());
            before += sums.lane(INTS.length() - 1) + INTS.length() * base;
        }
    }

    private static LongVector widen(IntVector half, IntVector values) {
        return half.selectFrom(values).reinterpretAsLongs().lanewise(VectorOperators.LSHR, Integer.SIZE);
    }

    @Override
    public void toDoubles(long[] numbers, int count, double divisor) {
        for (int i = 0; i < count; i += LONGS.length()) {
            LongVector whole = LongVector.fromArray(LONGS, numbers, i);
            // Only AVX-512 converts 64 bits. Each half of a number is exact in the last places of a large double.
            DoubleVector high = whole.lanewise(VectorOperators.LSHR, Integer.SIZE)
                    .lanewise(VectorOperators.XOR, Double.doubleToRawLongBits(0x1p84 + 0x1p63))
                    .reinterpretAsDoubles()
                    .sub(0x1p84 + 0x1p63 + 0x1p52);
            DoubleVector low = whole.and(0xFFFF_FFFFL)
                    .or(Double.doubleToRawLongBits(0x1p52))
                    .reinterpretAsDoubles();
            LongVector bits = high.add(low).div(divisor).reinterpretAsLongs();
            bits.lanewise(
                            VectorOperators.XOR,
                            bits.lanewise(VectorOperators.ASHR, Long.SIZE - 1).lanewise(VectorOperators.LSHR, 1))
                    .add(Doubles.toWord(0))
                    .intoArray(numbers, i);
        }
    }

    @Override
    public void compact(long[] values, int count, long[] bits) {
        int next = 0;
        for (int i = 0; i < count; i += LONGS.length()) {
            long selected = (bits[i >>> 6] >>> i) & ((1L << LONGS.length()) - 1);
            LongVector.fromArray(LONGS, values, i)
                    .compress(VectorMask.fromLong(LONGS, selected))
                    .intoArray(values, next);
            next += Long.bitCount(selected);
        }
    }

    @Override
    public long sumBytes(byte[] bytes, int count, long[] bits) {
        // A lane adds at most 256 bytes of a batch, and so stays under 2^16.
        ShortVector sums = ShortVector.zero(SHORTS);
        for (int i = 0; i < count; i += BYTES.length()) {
            ShortVector pairs = ByteVector.zero(BYTES)
                    .blend(ByteVector.fromArray(BYTES, bytes, i), VectorMask.fromLong(BYTES, bits[i >>> 6] >>> i))
                    .reinterpretAsShorts();
            sums = sums.add(pairs.and((short) 0xFF)).add(pairs.lanewise(VectorOperators.LSHR, Byte.SIZE));
        }
        IntVector halves = sums.reinterpretAsInts();
        return halves.and(0xFFFF)
                .add(halves.lanewise(VectorOperators.LSHR, Short.SIZE))
                .reduceLanes(VectorOperators.ADD);
    }
}
