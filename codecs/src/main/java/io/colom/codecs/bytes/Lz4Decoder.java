package io.colom.codecs.bytes;

/** Reads what {@link Lz4Encoder} writes, and any standard LZ4 block. It writes only within the range it is given. */
public final class Lz4Decoder {
    private static final int WIDE_COPY = 2 * Long.BYTES;

    private Lz4Decoder() {}

    /** A preset dictionary: the {@code length} bytes before {@code end}, which the output is taken to follow. */
    public record Dictionary(Bytes bytes, long end, int length) {
        public static final Dictionary NONE = new Dictionary(Bytes.EMPTY, 0, 0);
    }

    /** Decodes {@code source[start, end)}, which must yield exactly {@code length} bytes, to the target. */
    public static void decompressBlock(byte[] source, int start, int end, byte[] target, int length) {
        decompress(source, start, end, target, 0, length, Dictionary.NONE);
    }

    /** Decodes {@code source[start, end)} into exactly {@code target[from, to)}. */
    public static void decompress(
            byte[] source, int start, int end, byte[] target, int from, int to, Dictionary dictionary) {
        int in = start;
        int out = from;
        while (in < end) {
            int token = source[in++] & 0xFF;
            int literals = token >>> 4;
            for (int more = literals == 15 ? 255 : 0; more == 255; literals += more) {
                require(in < end);
                more = source[in++] & 0xFF;
            }
            require(literals >= 0 && literals <= end - in && literals <= to - out);
            if (literals <= WIDE_COPY && out + WIDE_COPY <= to && in + WIDE_COPY <= source.length) {
                copyWide(source, in, target, out);
            } else {
                System.arraycopy(source, in, target, out, literals);
            }
            in += literals;
            out += literals;
            if (in == end) {
                break;
            }

            require(in + Short.BYTES <= end);
            int distance = Words.getUnsignedShort(source, in);
            in += Short.BYTES;
            int length = (token & 15) + Lz4Encoder.MIN_MATCH;
            for (int more = (token & 15) == 15 ? 255 : 0; more == 255; length += more) {
                require(in < end);
                more = source[in++] & 0xFF;
            }
            require(distance > 0 && length > 0 && length <= to - out);
            int intoDictionary = distance - (out - from);
            if (intoDictionary > 0) {
                require(intoDictionary <= dictionary.length && length <= intoDictionary);
                dictionary.bytes.copyTo(dictionary.end - intoDictionary, target, out, length);
            } else if (length <= WIDE_COPY && distance >= Long.BYTES && out + WIDE_COPY <= to) {
                copyWide(target, out - distance, target, out);
            } else {
                copyMatch(target, out, distance, length);
            }
            out += length;
        }
        require(out == to);
    }

    private static void copyWide(byte[] source, int from, byte[] target, int to) {
        Words.putLong(target, to, Words.getLong(source, from));
        Words.putLong(target, to + Long.BYTES, Words.getLong(source, from + Long.BYTES));
    }

    /** Copies a match, which may overlap its own output. It then repeats, so each copy can be twice the last. */
    private static void copyMatch(byte[] target, int to, int distance, int length) {
        for (int done = 0; done < length; ) {
            int part = Math.min(length - done, distance + done);
            System.arraycopy(target, to - distance, target, to + done, part);
            done += part;
        }
    }

    private static void require(boolean wellFormed) {
        if (!wellFormed) {
            throw new MalformedDataException("LZ4 data is malformed");
        }
    }
}
