package io.colom.tests.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Lz4Decoder;
import io.colom.codecs.bytes.Lz4Encoder;
import io.colom.codecs.bytes.StringList;
import io.colom.codecs.choose.BlobColumnWriter;
import io.colom.codecs.choose.KeyColumnWriter;
import io.colom.codecs.column.BlobColumn;
import io.colom.codecs.column.IntColumn;
import io.colom.codecs.column.IntEncoding;
import io.colom.codecs.column.IntReader;
import io.colom.codecs.column.KeyColumn;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The codecs of opaque keys and values. */
final class Codecs {
    private static final byte[] SCRATCH = new byte[IntColumn.SCRATCH_BYTES];

    private Codecs() {}

    /** The decoded length, and then a block. */
    static final class Lz4 implements Decoder {
        @Override
        public List<byte[]> samples() {
            return IntStream.range(0, Samples.STRING_SHAPES)
                    .mapToObj(shape -> Samples.strings(shape, 20, false))
                    .map(text -> Samples.column(
                            text.totalBytes(),
                            out -> new Lz4Encoder().compressBlock(text.array(), 0, text.totalBytes(), out)))
                    .toList();
        }

        @Override
        public void decode(byte[] input) {
            ByteScanner in = Samples.scan(input, false);
            byte[] target = new byte[Samples.sizeOf(in)];
            Lz4Decoder.decompressBlock(input, (int) in.position(), input.length, target, target.length);
        }
    }

    static final class Integers implements Decoder {
        @Override
        public List<byte[]> samples() {
            List<byte[]> samples = new ArrayList<>();
            for (IntEncoding encoding : IntEncoding.values()) {
                for (int shape : encoding == IntEncoding.LINEAR ? new int[] {0} : new int[] {2, 3, 7}) {
                    samples.add(Samples.column(100, encoding.plan(Samples.words(shape, 100), 100)::writeTo));
                }
            }
            return samples;
        }

        @Override
        public void decode(byte[] input) {
            ByteScanner in = Samples.scan(input, input.length % 2 == 0);
            int size = Samples.sizeOf(in);
            IntColumn column = IntColumn.read(in, size);
            column.decode(size / 3, size - size / 3, new long[size]);
            IntReader reader = new IntReader();
            reader.bind(column);
            for (int i = 0; i < size; i += 1 + size / 100) {
                column.lowerBound(column.get(i) + i % 3 - 1, SCRATCH);
                reader.get(size - 1 - i);
            }
        }
    }

    static final class Keys implements Decoder {
        @Override
        public List<byte[]> samples() {
            List<byte[]> samples = new ArrayList<>();
            for (int shape = 0; shape < Samples.STRING_SHAPES; shape++) {
                StringList keys = Samples.strings(shape, shape == 3 ? 5 : 40, true);
                samples.add(Samples.column(keys.size(), out -> new KeyColumnWriter().writeForSearch(keys, out)));
                samples.add(Samples.column(keys.size(), out -> new KeyColumnWriter().writeCompact(keys, out)));
            }
            StringList ids = Samples.strings(8, 100, true);
            byte[] patterned = Samples.column(ids.size(), out -> new KeyColumnWriter().writeCompressed(ids, 0, out));
            assertThat(patterned.length).as("a sample with a pattern").isLessThan(ids.totalBytes() * 2 / 3);
            samples.add(patterned);
            return samples;
        }

        @Override
        public void decode(byte[] input) {
            ByteScanner in = Samples.scan(input, input.length % 2 == 0);
            int size = Samples.sizeOf(in);
            KeyColumn column = new KeyColumn(in, size);
            KeyColumn.Reader reader = new KeyColumn.Reader(column);
            for (int i = 0; i < size; i += 1 + size / 100) {
                int length = reader.read(i);
                byte[] near = Arrays.copyOf(reader.key(), length + i % 2);
                assertThat(column.lowerBound(near, near.length, SCRATCH)).isBetween(0, size);
            }
        }
    }

    /** The values' data as a string, and then their header. */
    static final class Blobs implements Decoder {
        @Override
        public List<byte[]> samples() {
            List<byte[]> samples = new ArrayList<>();
            for (int shape = 0; shape < Samples.STRING_SHAPES; shape++) {
                samples.add(sample(Samples.strings(shape, 40, false)));
            }
            byte[] inSymbols = sample(Samples.strings(8, 250, false));
            ByteScanner in = Samples.scan(inSymbols, false);
            assertThat(open(in, Samples.sizeOf(in)).toString()).contains("symbols");
            samples.add(inSymbols);
            return samples;
        }

        private static byte[] sample(StringList values) {
            ByteSink header = new ByteSink();
            ByteSink data = new BlobColumnWriter().write(values, true, header);
            return Samples.column(
                    values.size(), out -> out.putString(data.toArray()).put(header));
        }

        private static BlobColumn open(ByteScanner in, int size) {
            int dataBytes = in.getCount(in.remaining());
            return new BlobColumn(in, size, in.skip(dataBytes), dataBytes, in.bytes()::copyTo);
        }

        @Override
        public void decode(byte[] input) {
            ByteScanner in = Samples.scan(input, input.length % 2 == 0);
            int size = Samples.sizeOf(in);
            BlobColumn.Reader reader = new BlobColumn.Reader(open(in, size));
            for (int i = 0; i < size; i++) {
                int index = i < size / 2 ? i : size - 1 - i + size / 2;
                reader.copy(index, new byte[reader.length(index)], 0);
            }
        }
    }
}
