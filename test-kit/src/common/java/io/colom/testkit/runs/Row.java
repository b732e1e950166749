package io.colom.testkit.runs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.colom.run.Entry;
import io.colom.run.EntryCursor;
import io.colom.run.EntryKind;
import io.colom.run.Value;
import java.util.Comparator;

/** An entry as a plain value. Each character of its strings is one byte, so they sort as keys do. */
public record Row(String key, long sequence, EntryKind kind, long expiry, String text) implements Value {
    static final Comparator<Row> ORDER =
            Comparator.comparing(Row::key).thenComparing(Row::sequence, Comparator.reverseOrder());

    public static Row put(String key, long sequence, String value) {
        return new Row(key, sequence, EntryKind.PUT, Entry.NEVER, value);
    }

    public static Row delete(String key, long sequence) {
        return new Row(key, sequence, EntryKind.DELETE, Entry.NEVER, "");
    }

    public static Row operand(String key, long sequence, String value) {
        return new Row(key, sequence, EntryKind.MERGE, Entry.NEVER, value);
    }

    public static Row at(EntryCursor cursor) {
        Entry entry = cursor.entry;
        return new Row(text(entry.copyKey()), entry.sequence, entry.kind(), entry.expiry, text(cursor.value()));
    }

    public static byte[] bytes(String text) {
        return text.getBytes(ISO_8859_1);
    }

    public static String text(byte[] bytes) {
        return new String(bytes, ISO_8859_1);
    }

    Entry entry() {
        Entry entry = new Entry();
        entry.key = bytes(key);
        entry.keyLength = key.length();
        entry.tag = kind.code();
        entry.expiry = expiry;
        return entry;
    }

    @Override
    public int valueLength() {
        return text.length();
    }

    @Override
    public void copyValue(byte[] target, int at) {
        System.arraycopy(bytes(text), 0, target, at, text.length());
    }
}
