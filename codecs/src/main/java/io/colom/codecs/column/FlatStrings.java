package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Bytes;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.bytes.StringList;
import io.colom.codecs.bytes.SymbolDecoder;
import io.colom.codecs.bytes.SymbolTable;
import io.colom.codecs.kernel.Selection;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Strings end to end, as they are or in the codes of a symbol table.
 *
 * <pre>
 * table   symbols  only in that encoding
 * column  ends     where each string ends within the data
 * string  data
 * </pre>
 */
final class FlatStrings extends Strings {
    private final @Nullable SymbolTable symbols;
    private final IntColumn ends;
    private final Bytes bytes;
    private final int dataBytes;
    private final long data;

    FlatStrings(@Nullable SymbolTable symbols, ByteScanner in, int size) {
        super(size);
        this.symbols = symbols;
        ends = IntColumn.readPositions(in, size);
        bytes = in.bytes();
        dataBytes = in.getCount(in.remaining());
        data = in.skip(dataBytes);
    }

    /** Writes any number of empty strings. */
    static void writeEmpty(ByteSink out) {
        LinearColumn.planConstant(0).writeTo(out.putByte(PLAIN));
        out.putVarint(0);
    }

    @Override
    void appendTo(int index, ByteSink out) {
        append(index == 0 ? 0 : ends.get(index - 1), ends.get(index), out);
    }

    /** Searches all the codes in one pass. A match across two strings keeps the second, which does no harm. */
    @Override
    void dropWithout(byte[] literal, Selection selection) {
        if (symbols == null || selection.count() <= size / 4 || dataBytes > SymbolDecoder.MAX_CODE_BYTES) {
            return;
        }
        long[] all = selection.scratch().values();
        ends.decodeAll(all, selection.scratch());
        Selection found = selection.scratch().passed;
        found.selectNone(size);
        int[] row = {0};
        byte[] head = Arrays.copyOf(literal, Math.min(literal.length, SymbolDecoder.MAX_LITERAL_BYTES));
        selection
                .scratch()
                .symbolDecoder()
                .load(symbols, bytes, data, dataBytes)
                .search(head, dataBytes, offset -> {
                    while (row[0] < size - 1 && all[row[0]] <= offset) {
                        row[0]++;
                    }
                    found.add(row[0]);
                });
        selection.and(found);
    }

    @Override
    void gather(Selection selection, StringList out) {
        if (ends.isCheaperOneByOne(2 * selection.count())) {
            super.gather(selection, out);
            return;
        }
        long[] all = selection.scratch().values();
        ends.decodeAll(all, selection.scratch());
        int[] rows = selection.rows();
        SymbolDecoder decoder =
                symbols != null && selection.count() > size / 4 && dataBytes <= SymbolDecoder.MAX_CODE_BYTES
                        ? selection.scratch().symbolDecoder().load(symbols, bytes, data, dataBytes)
                        : null;
        if (decoder != null && selection.isAll()) {
            decoder.decodeAll(dataBytes, all, size, out.data());
            out.endStrings(all, size);
            return;
        }
        for (int i = 0; i < selection.count(); i++) {
            long start = rows[i] == 0 ? 0 : all[rows[i] - 1];
            if (decoder == null) {
                append(start, all[rows[i]], out.data());
            } else {
                decoder.decode((int) start, checkedLength(start, all[rows[i]]), out.data());
            }
            out.endString();
        }
    }

    boolean gatherLengths(Selection selection, boolean inCharacters, long[] out) {
        if (symbols == null || selection.count() <= size / 4 || dataBytes > SymbolDecoder.MAX_CODE_BYTES) {
            return false;
        }
        long[] all = selection.scratch().values();
        ends.decodeAll(all, selection.scratch());
        selection
                .scratch()
                .symbolDecoder()
                .load(symbols, bytes, data, dataBytes)
                .measureAll(dataBytes, all, size, inCharacters);
        int[] rows = selection.rows();
        for (int i = 0; i < selection.count(); i++) {
            out[i] = all[rows[i]] - (rows[i] == 0 ? 0 : all[rows[i] - 1]);
        }
        return true;
    }

    private int checkedLength(long start, long end) {
        if (start < 0 || start > end || end > dataBytes) {
            throw new MalformedDataException("a string lies outside its column");
        }
        return (int) (end - start);
    }

    private void append(long start, long end, ByteSink out) {
        int length = checkedLength(start, end);

        if (symbols == null) {
            int at = out.skip(length);
            bytes.copyTo(data + start, out.array(), at, length);
        } else {
            symbols.decode(data + start, length, out);
        }
    }

    @Override
    public String toString() {
        return symbols == null ? "plain" : "symbols";
    }
}
