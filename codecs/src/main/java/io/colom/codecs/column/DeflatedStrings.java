package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Bytes;
import io.colom.codecs.bytes.Deflation;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.bytes.StringList;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * Strings in pages of up to 64 KiB under an entropy coder. Decoded pages are held as a {@link DeflatedColumn}'s are.
 *
 * <pre>
 * varint  n
 * n times: varint rows, varint length of the contents
 * page[n]  each string ends in 00, which the coder foresees better than a length; 00 and 01 are 01 01 and 01 02
 * </pre>
 */
public final class DeflatedStrings extends Strings {
    private static final int END = 0;
    private static final int ESCAPE = 1;

    private final Bytes bytes;
    private final int[] firstRows;
    private final int[] lengths;
    private final long[] offsets;

    private volatile WeakReference<@Nullable Page @Nullable []> decoded = new WeakReference<>(null);

    /** A decoded page. Threads race to store one, which is safe because its fields are final. */
    @SuppressWarnings("ArrayRecordComponent") // Pages are never compared, and never change.
    private record Page(byte[] text, int[] starts) {}

    DeflatedStrings(ByteScanner in, int size) {
        super(size);
        bytes = in.bytes();
        lengths = new int[in.getCount(size)];
        firstRows = new int[lengths.length + 1];
        for (int page = 0; page < lengths.length; page++) {
            firstRows[page + 1] = firstRows[page] + in.getCount(size - firstRows[page]);
            lengths[page] = in.getCount(Deflation.PAGE_BYTES);
        }
        if (firstRows[lengths.length] != size) {
            throw new MalformedDataException("the pages of a column do not add up to it");
        }
        offsets = in.skipStrings(lengths.length);
    }

    /** Plans strings in deflated pages, or gives null if a string does not fit a page. */
    public static @Nullable EncodingPlan tryPlan(StringList values) {
        ByteSink directory = new ByteSink();
        ByteSink pages = new ByteSink();
        ByteSink contents = new ByteSink();
        int count = 0;
        for (int row = 0; row < values.size(); count++) {
            int first = row;
            contents.clear();
            while (row < values.size() && tryAppend(values, row, contents)) {
                row++;
            }
            if (row == first) {
                return null;
            }
            directory.putVarint((long) row - first).putVarint(contents.size());
            Deflation.write(contents.array(), contents.size(), pages);
        }
        return EncodingPlan.of(
                EncodingPlan.varint(DEFLATED),
                EncodingPlan.varint(count),
                EncodingPlan.of(directory),
                EncodingPlan.of(pages));
    }

    private static boolean tryAppend(StringList values, int row, ByteSink contents) {
        int before = contents.size();
        for (int at = values.start(row); at < values.end(row) && contents.size() < Deflation.PAGE_BYTES; at++) {
            int b = values.array()[at] & 0xFF;
            if (b <= ESCAPE) {
                contents.putByte(ESCAPE).putByte(b + 1);
            } else {
                contents.putByte(b);
            }
        }
        boolean fits = contents.putByte(END).size() <= Deflation.PAGE_BYTES;
        contents.truncate(fits ? contents.size() : before);
        return fits;
    }

    @Override
    void appendTo(int index, ByteSink out) {
        int number = 0;
        while (firstRows[number + 1] <= index) {
            number++;
        }
        Page page = page(number);
        int start = page.starts[index - firstRows[number]];
        out.put(page.text, start, page.starts[index - firstRows[number] + 1] - start);
    }

    private Page page(int number) {
        @Nullable Page[] pages = decoded.get();
        if (pages == null) {
            pages = new Page[lengths.length];
            decoded = new WeakReference<>(pages);
        }
        Page page = pages[number];
        if (page == null) {
            page = inflate(number);
            pages[number] = page;
        }
        return page;
    }

    private Page inflate(int number) {
        byte[] text = new byte[lengths[number]];
        Deflation.read(new ByteScanner(bytes, offsets[number], offsets[number + 1] - offsets[number]), text);
        int[] starts = new int[firstRows[number + 1] - firstRows[number] + 1];
        int at = 0;
        for (int row = 1, length = 0; row < starts.length; at++) {
            if (at == text.length) {
                throw new MalformedDataException("a page has too few strings");
            } else if (text[at] == END) {
                starts[row++] = length;
            } else {
                text[length++] = text[at] == ESCAPE && at + 1 < text.length ? (byte) (text[++at] - 1) : text[at];
            }
        }
        return new Page(text, starts);
    }

    @Override
    public String toString() {
        return "deflated";
    }
}
