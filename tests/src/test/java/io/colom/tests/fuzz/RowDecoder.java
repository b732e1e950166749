package io.colom.tests.fuzz;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.StringList;
import io.colom.codecs.choose.ColumnWriter;
import io.colom.records.ColumnBatch;
import io.colom.records.Kind;
import io.colom.records.Layout;
import io.colom.records.RowCodec;
import io.colom.records.RowJoiner;
import io.colom.records.RowSplitter;
import io.colom.table.Row;
import io.colom.table.internal.RowShape;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** A layout, a key and a value: decoded as a row, and split into columns and joined again. */
final class RowDecoder implements Decoder {
    private final RowSplitter splitter = new RowSplitter(ColumnWriter.Effort.QUICK);

    @Override
    public List<byte[]> samples() {
        Layout first = RowShape.layoutOf(SmallStore.SCHEMA);
        Layout later = first.dropping(first.field(3)).adding("more", Kind.INT, 0, 0);
        RowCodec codec = new RowCodec(first);
        Random random = new Random(1);
        List<byte[]> samples = new ArrayList<>();
        for (Layout layout : List.of(first, later, first, later)) {
            Row row = SmallStore.row(samples.size(), random);
            ByteSink out = new ByteSink();
            layout.encode(out);
            samples.add(out.putString(codec.key(row::get, new ByteSink()))
                    .putString(codec.value(row::get, new ByteSink()))
                    .toArray());
        }
        return samples;
    }

    @Override
    public void decode(byte[] input) {
        ByteScanner in = Samples.scan(input, false);
        Layout layout = Layout.decode(in);
        byte[] key = in.getString();
        byte[] value = in.getString();
        if (input.length % 2 == 0) {
            splitAndJoin(layout, key, value);
        }
        new RowCodec(layout).decode(key, value);
        splitAndJoin(layout, key, value);
    }

    private void splitAndJoin(Layout layout, byte[] key, byte[] value) {
        StringList keys = new StringList();
        StringList values = new StringList();
        keys.add(key, 0, key.length);
        values.add(value, 0, value.length);
        ByteSink header = new ByteSink();
        ByteSink data = new ByteSink();
        splitter.split(layout, keys, values, _ -> true, header, data);
        int headerBytes = header.size();
        ByteScanner in = new ByteScanner(header.put(data).toArray(), 0, headerBytes);
        RowJoiner joiner = new RowJoiner();
        joiner.bind(new ColumnBatch(layout, 1, in, data.size()));
        joiner.key(0);
        joiner.value(0);
    }
}
