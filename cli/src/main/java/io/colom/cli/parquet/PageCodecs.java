package io.colom.cli.parquet;

import io.airlift.compress.v3.Compressor;
import io.airlift.compress.v3.Decompressor;
import io.airlift.compress.v3.lz4.Lz4Decompressor;
import io.airlift.compress.v3.snappy.SnappyDecompressor;
import io.airlift.compress.v3.zstd.ZstdCompressor;
import io.airlift.compress.v3.zstd.ZstdDecompressor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.EnumSet;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;

/** Compresses and decompresses pages. Parquet's own codecs would need Hadoop. */
final class PageCodecs implements CompressionCodecFactory {
    static final CompressionCodecName WRITTEN = CompressionCodecName.ZSTD;
    static final Set<CompressionCodecName> READ = EnumSet.of(
            CompressionCodecName.UNCOMPRESSED,
            CompressionCodecName.SNAPPY,
            CompressionCodecName.GZIP,
            CompressionCodecName.ZSTD,
            CompressionCodecName.LZ4_RAW);

    /** Returns the bytes of a page, of which its header promises {@code size}. */
    private interface Unpacker {
        byte[] unpack(byte[] packed, int size) throws IOException;
    }

    @Override
    public BytesInputCompressor getCompressor(CompressionCodecName codec) {
        Compressor zstd = ZstdCompressor.create();
        return new BytesInputCompressor() {
            @Override
            public BytesInput compress(BytesInput page) throws IOException {
                byte[] plain = bytesOf(page);
                byte[] packed = new byte[zstd.maxCompressedLength(plain.length)];
                return BytesInput.from(packed, 0, zstd.compress(plain, 0, plain.length, packed, 0, packed.length));
            }

            @Override
            public CompressionCodecName getCodecName() {
                return WRITTEN;
            }

            @Override
            public void release() {}
        };
    }

    @Override
    public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
        Unpacker unpacker = switch (codec) {
            case UNCOMPRESSED -> (packed, _) -> packed;
            case SNAPPY -> blocks(SnappyDecompressor.create());
            case ZSTD -> blocks(ZstdDecompressor.create());
            case LZ4_RAW -> blocks(Lz4Decompressor.create());
            case GZIP -> PageCodecs::gunzip;
            default -> throw new IllegalArgumentException("there is no codec for " + codec);
        };
        return new BytesInputDecompressor() {
            @Override
            public BytesInput decompress(BytesInput page, int size) throws IOException {
                // A page of nothing but nulls may have no bytes at all, which no codec would write.
                byte[] plain = size == 0 ? new byte[0] : unpacker.unpack(bytesOf(page), size);
                checkSize(plain.length, size);
                return BytesInput.from(plain);
            }

            @Override
            public void decompress(ByteBuffer input, int packedSize, ByteBuffer output, int size) throws IOException {
                output.put(bytesOf(decompress(BytesInput.from(input.slice(input.position(), packedSize)), size)));
            }

            @Override
            public void release() {}
        };
    }

    private static Unpacker blocks(Decompressor decompressor) {
        return (packed, size) -> {
            byte[] plain = new byte[size];
            checkSize(decompressor.decompress(packed, 0, packed.length, plain, 0, size), size);
            return plain;
        };
    }

    private static byte[] gunzip(byte[] packed, int size) throws IOException {
        try (InputStream plain = new GZIPInputStream(new ByteArrayInputStream(packed))) {
            // Only a read that meets the end of the stream checks its checksum.
            return plain.readNBytes(size + 1);
        }
    }

    private static void checkSize(int found, int promised) throws IOException {
        if (found != promised) {
            throw new IOException("a page has " + found + " bytes, and not " + promised);
        }
    }

    private static byte[] bytesOf(BytesInput page) throws IOException {
        byte[] bytes = new byte[Math.toIntExact(page.size())];
        try (InputStream stream = page.toInputStream()) {
            checkSize(stream.readNBytes(bytes, 0, bytes.length), bytes.length);
        }
        return bytes;
    }

    @Override
    public void release() {}
}
