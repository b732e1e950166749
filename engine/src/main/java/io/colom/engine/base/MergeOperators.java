package io.colom.engine.base;

import io.colom.codecs.bytes.Words;
import io.colom.records.Keys;
import io.colom.records.Layout;
import io.colom.records.RowUpdates;
import io.colom.run.MergeFunction;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/** The merge operators that every store knows. Their names are stored, and never change. */
public final class MergeOperators {
    /** The start of every built-in operator's name. No other operator's name may begin with it. */
    public static final String PREFIX = "colom.";

    public static final String ADD = PREFIX + "add";
    public static final String MAX = PREFIX + "max";
    public static final String XOR = PREFIX + "xor";
    public static final String REPLACE = PREFIX + "replace";

    /** The start of an appending operator's name. The delimiter follows, in hex. */
    private static final String APPEND = PREFIX + "append:";

    private MergeOperators() {}

    public static String nameOfAppend(byte[] delimiter) {
        return APPEND + HexFormat.of().formatHex(delimiter);
    }

    public static @Nullable MergeFunction named(String name) {
        if (name.matches(APPEND + "([0-9a-f]{2})*+")) {
            return new Append(HexFormat.of().parseHex(name, APPEND.length(), name.length()));
        }
        return switch (name) {
            case ADD -> new Add();
            case MAX -> new Reduce((older, newer) -> Arrays.compareUnsigned(older, newer) < 0 ? newer : older);
            case XOR -> new Reduce(MergeOperators::xor);
            case REPLACE -> new Reduce((_, newer) -> newer);
            default -> null;
        };
    }

    private static byte[] xor(byte[] older, byte[] newer) {
        byte[] result = Arrays.copyOf(older, Math.max(older.length, newer.length));
        for (int i = 0; i < newer.length; i++) {
            result[i] ^= newer[i];
        }
        return result;
    }

    /** Whether an operator's result may be ever longer the more operands it is given. */
    public static boolean mayGrow(MergeFunction operator) {
        return operator instanceof Update update
                ? update.layout.fields().stream()
                        .anyMatch(field -> !field.isKey() && field.kind().isString())
                : !(operator instanceof Add || operator instanceof Reduce);
    }

    /** The length of an appending operator's delimiter, or -1 for any other operator. */
    public static int delimiterBytes(@Nullable MergeFunction operator) {
        return operator instanceof Append append ? append.delimiter.length : -1;
    }

    public static MergeFunction updating(Layout layout) {
        return new Update(layout);
    }

    private record Add() implements MergeFunction {
        @Override
        public byte[] apply(byte[] key, byte @Nullable [] value, List<byte[]> operands) {
            long sum = value == null ? 0 : number(key, value);
            for (byte[] operand : operands) {
                sum += number(key, operand);
            }
            byte[] bytes = new byte[Long.BYTES];
            Words.putLong(bytes, 0, sum);
            return bytes;
        }

        private static long number(byte[] key, byte[] bytes) {
            if (bytes.length != Long.BYTES) {
                throw new StoreFailure(
                        "cannot add to " + Keys.show(key) + ": its value has " + bytes.length + " bytes, not 8", null);
            }
            return Words.getLong(bytes, 0);
        }

        @Override
        public byte[] combine(byte[] key, List<byte[]> operands) {
            return apply(key, null, operands);
        }

        @Override
        public void checkOperand(int length) {
            if (length != Long.BYTES) {
                throw new IllegalArgumentException("an operand to be added must have 8 bytes, not " + length);
            }
        }
    }

    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Append(byte[] delimiter) implements MergeFunction {
        @Override
        public byte[] apply(byte[] key, byte @Nullable [] value, List<byte[]> operands) {
            List<byte[]> parts = new ArrayList<>(operands);
            if (value != null) {
                parts.addFirst(value);
            }
            long length = -delimiter.length;
            for (byte[] part : parts) {
                length += delimiter.length + part.length;
            }
            if (length > SizeLimits.MAX_BATCH_BYTES) {
                throw new StoreFailure("appending has grown the value of " + Keys.show(key) + " past 1 GiB", null);
            }
            ByteBuffer joined = ByteBuffer.allocate((int) length).put(parts.getFirst());
            parts.subList(1, parts.size()).forEach(part -> joined.put(delimiter).put(part));
            return joined.array();
        }

        @Override
        public byte[] combine(byte[] key, List<byte[]> operands) {
            return apply(key, null, operands);
        }
    }

    /** Folds the operands into the value with an associative function. An absent value counts as an empty one. */
    private record Reduce(BinaryOperator<byte[]> function) implements MergeFunction {
        @Override
        public byte[] apply(byte[] key, byte @Nullable [] value, List<byte[]> operands) {
            byte[] result = value == null ? new byte[0] : value;
            for (byte[] operand : operands) {
                result = function.apply(result, operand);
            }
            // The result may be one of the arguments, which the caller does not own.
            return result.clone();
        }

        @Override
        public byte[] combine(byte[] key, List<byte[]> operands) {
            return apply(key, null, operands);
        }
    }

    private record Update(Layout layout) implements MergeFunction {
        @Override
        public byte[] apply(byte[] key, byte @Nullable [] value, List<byte[]> operands) {
            return RowUpdates.apply(layout, value, operands);
        }

        @Override
        public byte[] combine(byte[] key, List<byte[]> operands) {
            return RowUpdates.combine(layout, operands);
        }
    }
}
