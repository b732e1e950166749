package io.colom.codecs.bytes;

/**
 * Decodes many strings of one column, from copies of its {@link SymbolTable} and its codes. Reusable, by one thread.
 */
public final class SymbolDecoder {
    public static final int MAX_CODE_BYTES = 1 << 20;

    private final long[] symbols = new long[1 << Byte.SIZE];

    /** The length of each code's symbol: zero for the escape, and for codes that the table lacks. */
    private final byte[] lengths = new byte[1 << Byte.SIZE];

    private byte[] codes = {};

    public SymbolDecoder load(SymbolTable table, Bytes bytes, long offset, int length) {
        table.copyTo(symbols, lengths);
        if (codes.length < length) {
            codes = new byte[length + length / 4];
        }
        bytes.copyTo(offset, codes, 0, length);
        return this;
    }

    /** Appends the string that is encoded by the {@code length} loaded codes from {@code start} on. */
    public void decode(int start, int length, ByteSink out) {
        // Whole words are stored, and what exceeds a symbol is overwritten by the next.
        int at = out.skip(length * Long.BYTES);
        byte[] target = out.array();
        for (int i = start, end = start + length; i < end; i++) {
            int code = codes[i] & 0xFF;
            Words.putLong(target, at, symbols[code]);
            at += lengths[code];
            if (lengths[code] == 0) {
                if (code != SymbolTable.ESCAPE || ++i == end) {
                    throw new MalformedDataException("a string has a code that its table lacks");
                }
                target[at++] = codes[i];
            }
        }
        out.truncate(at);
    }
}
