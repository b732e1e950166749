package io.colom.codecs.bytes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import java.util.Random;
import net.jpountz.lz4.LZ4Factory;
import org.junit.jupiter.api.Test;

/** An independent LZ4 library is the oracle, in both directions. */
public class Lz4Test {
    private final LZ4Factory library = LZ4Factory.safeInstance();
    private final Lz4Encoder encoder = new Lz4Encoder();
    private final Random random = new Random(6);

    @Test
    void blocksAreStandardLz4() {
        for (int round = 0; round < 1500; round++) {
            byte[] raw = repetitive(random, random.nextInt(round % 50 == 0 ? 200_000 : 700));
            byte[] ours = compress(raw);

            assertArrayEquals(raw, library.safeDecompressor().decompress(ours, raw.length));
            assertArrayEquals(raw, decompress(ours, raw.length));
            assertArrayEquals(raw, decompress(library.highCompressor().compress(raw), raw.length));
        }
    }

    @Test
    void aBlockCutShortOrOfAnotherLengthIsRefused() {
        byte[] raw = repetitive(random, 600);
        byte[] block = compress(raw);

        assertThrows(MalformedDataException.class, () -> decompress(block, raw.length - 1));
        assertThrows(MalformedDataException.class, () -> decompress(block, raw.length + 1));
        for (int length = 0; length < block.length; length++) {
            byte[] cut = Arrays.copyOf(block, length);
            assertThrows(MalformedDataException.class, () -> decompress(cut, raw.length));
        }
    }

    @Test
    void aMatchBeforeTheStartIsRefused() {
        assertThrows(MalformedDataException.class, () -> decompress(new byte[] {0x10, 'a', 2, 0}, 5));
        assertThrows(MalformedDataException.class, () -> decompress(new byte[] {0x10, 'a', 0, 0}, 5));
    }

    /** Random literals mixed with matches of every length and distance, overlapping ones too. */
    public static byte[] repetitive(Random random, int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        for (int at = 1; at < length; at += random.nextInt(1 << random.nextInt(10))) {
            int distance = 1 + random.nextInt(Math.min(at, 1 << random.nextInt(18)));
            for (int end = Math.min(length, at + random.nextInt(1 << random.nextInt(10))); at < end; at++) {
                bytes[at] = bytes[at - distance];
            }
        }
        return bytes;
    }

    private byte[] compress(byte[] raw) {
        ByteSink out = new ByteSink();
        encoder.compressBlock(raw, 0, raw.length, out);
        return out.toArray();
    }

    private static byte[] decompress(byte[] block, int length) {
        byte[] raw = new byte[length];
        Lz4Decoder.decompressBlock(block, 0, block.length, raw, length);
        return raw;
    }
}
