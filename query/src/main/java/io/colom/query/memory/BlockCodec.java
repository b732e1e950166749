package io.colom.query.memory;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.StringList;
import io.colom.codecs.bytes.Words;
import io.colom.query.value.Block;
import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.math.BigInteger;
import java.util.List;

/**
 * A {@link Block} as the bytes of a spill file, which no other process or release ever reads.
 *
 * <pre>
 * for each column:
 *   i64 min; u8 width; then word - min for each row, in width bytes
 *   u8 whether it has nulls; if so, a byte for each row
 *   of strings: varint count, a varint length for each, and then their bytes
 *   of a wide decimal: for each big value, varint row + 1 and a string; then 0
 * 8 bytes of padding, so that a word can be loaded at the last code
 * </pre>
 */
final class BlockCodec {
    private BlockCodec() {}

    static void encode(Block block, ByteSink out) {
        for (Vector column : block.columns) {
            int width = Math.ceilDiv(Long.SIZE - Long.numberOfLeadingZeros(column.max - column.min), Byte.SIZE);
            out.putLong(column.min).putByte(width);
            int at = out.skip(width * block.size + Long.BYTES);
            byte[] array = out.array();
            for (int row = 0; width > 0 && row < block.size; row++) {
                Words.putLong(array, at + row * width, column.words[row] - column.min);
            }
            out.truncate(out.size() - Long.BYTES);
            out.putByte(column.hasNulls ? 1 : 0);
            for (int row = 0; column.hasNulls && row < block.size; row++) {
                out.putByte(column.nulls[row] ? 1 : 0);
            }
            if (column.type.isString()) {
                putStrings(column.strings, out);
            } else if (column.type.isWide()) {
                putBigs(column, out);
            }
        }
        out.putLong(0);
    }

    private static void putStrings(StringList strings, ByteSink out) {
        out.putVarint(strings.size());
        for (int i = 0; i < strings.size(); i++) {
            out.putVarint(strings.length(i));
        }
        out.put(strings.data());
    }

    private static void putBigs(Vector column, ByteSink out) {
        for (int row = 0; column.hasBigs() && row < column.size; row++) {
            if (column.isBig(row)) {
                out.putVarint(row + 1L).putString(column.unscaled(row).toByteArray());
            }
        }
        out.putVarint(0);
    }

    static Block decode(byte[] array, List<DataType> types, int size) {
        ByteScanner in = new ByteScanner(array, 0, array.length);
        Vector[] columns = new Vector[types.size()];
        for (int i = 0; i < columns.length; i++) {
            Vector column = Vector.empty(types.get(i), size);
            column.size = size;
            long min = in.getLong();
            int width = in.getUnsignedByte();
            long mask = width == 0 ? 0 : -1L >>> (Long.SIZE - Byte.SIZE * width);
            int at = (int) in.skip((long) width * size);
            for (int row = 0; row < size; row++) {
                column.words[row] = min + (Words.getLong(array, at + row * width) & mask);
            }
            column.hasNulls = in.getUnsignedByte() != 0;
            if (column.hasNulls) {
                column.nulls = new boolean[size];
                at = (int) in.skip(size);
                for (int row = 0; row < size; row++) {
                    column.nulls[row] = array[at + row] != 0;
                }
            }
            if (column.type.isString()) {
                getStrings(in, array, column.strings);
            }
            for (int row; column.type.isWide() && (row = in.getCount(size)) > 0; ) {
                column.setUnscaled(row - 1, new BigInteger(in.getString()));
            }
            columns[i] = column;
        }
        return new Block(columns, size);
    }

    private static void getStrings(ByteScanner in, byte[] array, StringList strings) {
        int[] lengths = new int[in.getCount(in.remaining())];
        int total = 0;
        for (int i = 0; i < lengths.length; i++) {
            lengths[i] = in.getCount(in.remaining());
            total += lengths[i];
        }
        strings.clear();
        strings.data().reserve(total, 0);
        for (int length : lengths) {
            strings.reserve(length);
        }
        System.arraycopy(array, (int) in.skip(total), strings.array(), 0, total);
    }
}
