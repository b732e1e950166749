package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.StringList;
import io.colom.codecs.kernel.Selection;

/** Strings as a {@link BlobColumn}: its data as one string, and then its header. */
final class Lz4Strings extends Strings {
    private final BlobColumn blobs;

    Lz4Strings(ByteScanner in, int size) {
        super(size);
        int dataBytes = in.getCount(in.remaining());
        long data = in.skip(dataBytes);
        blobs = new BlobColumn(in, size, data, dataBytes, in.bytes()::copyTo);
    }

    @Override
    void appendTo(int index, ByteSink out) {
        append(new BlobColumn.Reader(blobs), index, out);
    }

    @Override
    void gather(Selection selection, StringList out) {
        BlobColumn.Reader reader = new BlobColumn.Reader(blobs);
        int[] rows = selection.rows();
        for (int i = 0; i < selection.count(); i++) {
            append(reader, rows[i], out.data());
            out.endString();
        }
    }

    private static void append(BlobColumn.Reader reader, int index, ByteSink out) {
        int at = out.skip(reader.length(index));
        reader.copy(index, out.array(), at);
    }

    @Override
    public String toString() {
        return "LZ4";
    }
}
