package io.colom.run.fs;

import io.colom.codecs.bytes.Bytes;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.ValueLayout;

/** A small file that was read into memory off the heap, because mappings are {@linkplain MappingRoom#SCARCE scarce}. */
record CopiedFile(Arena arena, Bytes bytes, long sizeBytes) implements MappedFile {
    static final int MAX_BYTES = 1 << 20;

    @SuppressWarnings("MustBeClosedChecker") // The file owns the arena, and closes it.
    static CopiedFile of(ReadableFile source) throws IOException {
        byte[] content = new byte[Math.toIntExact(source.sizeBytes())];
        source.read(0, content, 0, content.length);
        Arena arena = Arena.ofShared();
        return new CopiedFile(arena, Bytes.of(arena.allocateFrom(ValueLayout.JAVA_BYTE, content)), content.length);
    }

    @Override
    public long copiedBytes() {
        return sizeBytes;
    }

    @Override
    public void close() {
        arena.close();
    }
}
