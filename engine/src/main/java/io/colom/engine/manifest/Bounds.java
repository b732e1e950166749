package io.colom.engine.manifest;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.records.Keys;
import io.colom.run.RunFile;
import java.util.Arrays;

/**
 * A key range that holds all of a run file, so that a repair can say what is lost with the file. Long keys are cut
 * short, which only widens the range.
 */
@SuppressWarnings("ArrayRecordComponent") // Bounds are never compared, and never change.
public record Bounds(byte[] start, byte[] end) {
    private static final int MAX_BYTES = 128;

    public static Bounds of(RunFile file) {
        byte[] start = file.start();
        byte[] end = file.end();
        return new Bounds(
                start.length <= MAX_BYTES ? start : Arrays.copyOf(start, MAX_BYTES),
                end.length <= MAX_BYTES ? end : Keys.prefixEnd(Arrays.copyOf(end, MAX_BYTES)));
    }

    void encode(ByteSink out) {
        Keys.putBound(start, out);
        Keys.putBound(end, out);
    }

    static Bounds decode(ByteScanner in) {
        return new Bounds(Keys.getBound(in), Keys.getBound(in));
    }
}
