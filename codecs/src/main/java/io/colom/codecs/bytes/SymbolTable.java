package io.colom.codecs.bytes;

import java.util.Arrays;

/**
 * Up to 255 strings of one to eight bytes, each of which a one-byte code stands for, as in FSST. Code 255 says that the
 * next byte stands for itself. Read in place; {@link SymbolEncoder} writes the table and the codes.
 *
 * <p>Each way to decode has a loop of its own, because each spares its reader a copy: of a value, which goes straight
 * to the caller's array; of one string's codes; or of the table, which only a {@link SymbolDecoder}'s many strings
 * repay.
 *
 * <pre>
 * u8      n
 * u8[n]   lengths
 * u64[n]  symbols, padded with zeros
 * </pre>
 */
public final class SymbolTable {
    static final int ESCAPE = 255;

    private final Bytes bytes;
    private final int count;
    private final long lengths;
    private final long symbols;

    public SymbolTable(ByteScanner in) {
        bytes = in.bytes();
        count = in.getUnsignedByte();
        lengths = in.skip(count);
        symbols = in.skip((long) count * Long.BYTES);
    }

    /** Copies the symbols and their lengths into arrays by code. A code that the table lacks gets length zero. */
    void copyTo(long[] words, byte[] wordBytes) {
        Arrays.fill(wordBytes, (byte) 0);
        for (int code = 0; code < count; code++) {
            words[code] = wordOf(code);
            wordBytes[code] = (byte) lengthOf(code);
        }
    }

    /** Decodes {@code codes[start, end)} into exactly {@code target[from, to)}. */
    public void decode(byte[] codes, int start, int end, byte[] target, int from, int to) {
        int at = from;
        for (int i = start; i < end; i++) {
            int code = codes[i] & 0xFF;
            long word;
            int wordBytes = 1;
            if (code < count) {
                word = wordOf(code);
                wordBytes = lengthOf(code);
            } else if (code == ESCAPE && ++i < end) {
                word = codes[i];
            } else {
                throw new MalformedDataException("a value has a code that its table lacks");
            }
            if (to - at >= Long.BYTES) {
                Words.putLong(target, at, word);
            } else {
                for (int b = 0; b < Math.min(wordBytes, to - at); b++) {
                    target[at + b] = (byte) (word >>> (Byte.SIZE * b));
                }
            }
            at += wordBytes;
        }
        if (at != to) {
            throw new MalformedDataException("the codes of a value do not add up to its length");
        }
    }

    /** Appends the string whose codes lie at {@code offset}, among the same bytes as the table. */
    public void decode(long offset, int length, ByteSink out) {
        // Whole words are stored, and what exceeds a symbol is overwritten by the next.
        int at = out.skip(Math.toIntExact((long) length * Long.BYTES));
        byte[] target = out.array();
        for (int i = 0; i < length; i++) {
            int code = bytes.getUnsignedByte(offset + i);
            if (code < count) {
                Words.putLong(target, at, wordOf(code));
                at += lengthOf(code);
            } else if (code == ESCAPE && ++i < length) {
                target[at++] = (byte) bytes.getUnsignedByte(offset + i);
            } else {
                throw new MalformedDataException("a string has a code that its table lacks");
            }
        }
        out.truncate(at);
    }

    private long wordOf(int code) {
        return bytes.getLong(symbols + (long) code * Long.BYTES);
    }

    private int lengthOf(int code) {
        return Math.min(Long.BYTES, bytes.getUnsignedByte(lengths + code));
    }
}
