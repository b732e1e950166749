package io.colom.bench.tables;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.trino.tpch.LineItem;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * A line item in few bytes, with all that the queries read at fixed offsets at its start. It is RocksDB's value and,
 * followed by its key, the form in which trials read rows from files.
 *
 * <pre>
 * 0   i32  price in cents       4  i16  ship date    6  u8  quantity    7  u8  discount    8  u8  tax
 * 9   u8   return flag         10  u8   status
 * 11  i16  commit date, i16 receipt date, i32 part, i32 supplier
 *     instructions, mode and comment, each after a u8 length
 *     i64  order, u8 line       the key
 * </pre>
 */
final class PackedRow {
    static final int QUERIED_BYTES = 11;
    static final int KEY_BYTES = Long.BYTES + 1;

    static final int QUANTITY = 6;
    static final int DISCOUNT = 7;
    static final int TAX = 8;
    static final int RETURN_FLAG = 9;
    static final int STATUS = 10;

    private static final int MAX_BYTES = 255;
    private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
    private static final VarHandle SHORTS = MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.BIG_ENDIAN);

    private PackedRow() {}

    static int priceCents(byte[] row) {
        return (int) INTS.get(row, 0);
    }

    static int shipDate(byte[] row) {
        return (short) SHORTS.get(row, Integer.BYTES);
    }

    static byte[] pack(LineItem item) {
        ByteBuffer out = ByteBuffer.allocate(MAX_BYTES)
                .putInt(Math.toIntExact(item.extendedPriceInCents()))
                .putShort((short) item.shipDate())
                .put((byte) item.quantity())
                .put((byte) item.discountPercent())
                .put((byte) item.taxPercent())
                .put((byte) item.returnFlag().charAt(0))
                .put((byte) item.status().charAt(0))
                .putShort((short) item.commitDate())
                .putShort((short) item.receiptDate())
                .putInt(Math.toIntExact(item.partKey()))
                .putInt(Math.toIntExact(item.supplierKey()));
        putText(out, item.shipInstructions());
        putText(out, item.shipMode());
        putText(out, item.comment());
        out.putLong(item.orderKey()).put((byte) item.lineNumber());
        return Arrays.copyOf(out.array(), out.position());
    }

    static LineItem unpack(byte[] row) {
        ByteBuffer in = ByteBuffer.wrap(row).position(QUERIED_BYTES);
        int commitDate = in.getShort();
        int receiptDate = in.getShort();
        int part = in.getInt();
        int supplier = in.getInt();
        String instructions = getText(in);
        String mode = getText(in);
        String comment = getText(in);
        long order = in.getLong();
        return new LineItem(
                order,
                order,
                part,
                supplier,
                in.get(),
                row[QUANTITY],
                priceCents(row),
                row[DISCOUNT],
                row[TAX],
                Character.toString(row[RETURN_FLAG]),
                Character.toString(row[STATUS]),
                shipDate(row),
                commitDate,
                receiptDate,
                instructions,
                mode,
                comment);
    }

    /** A copy in which most of what the queries read differs, so that an old version cannot pass for it. */
    static byte[] changed(byte[] row) {
        byte[] copy = row.clone();
        INTS.set(copy, 0, priceCents(row) + 1);
        SHORTS.set(copy, Integer.BYTES, (short) (shipDate(row) - 30));
        copy[QUANTITY] = (byte) (51 - row[QUANTITY]);
        copy[DISCOUNT] = (byte) ((row[DISCOUNT] + 1) % 11);
        copy[TAX] = (byte) ((row[TAX] + 1) % 9);
        return copy;
    }

    private static void putText(ByteBuffer out, String text) {
        out.put((byte) text.length()).put(text.getBytes(US_ASCII));
    }

    private static String getText(ByteBuffer in) {
        byte[] text = new byte[in.get()];
        in.get(text);
        return new String(text, US_ASCII);
    }
}
