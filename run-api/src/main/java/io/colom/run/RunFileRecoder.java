package io.colom.run;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.column.IntEncoding;
import io.colom.codecs.column.IntPlan;
import io.colom.records.FieldRecoder;
import io.colom.run.fs.ReadableFile;
import io.colom.run.fs.WritableFile;
import java.io.IOException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.IntFunction;

/**
 * Copies a run file with other forms of its lossy columns, and without its filter. All keys, versions and other columns
 * are copied as bytes, so no entry is read.
 */
public final class RunFileRecoder {
    private static final int BUFFER_BYTES = 128 << 10;

    private RunFileRecoder() {}

    /**
     * Writes and syncs the copy.
     *
     * @param options give the copy its owner, whose layout is no older than the file's, and its origin
     * @param recoders gives what recodes the columns of each block
     */
    public static FileId recode(
            RunFile file, IntFunction<FieldRecoder> recoders, WritableFile target, long number, WriteOptions options)
            throws IOException {
        Summary old = file.summary();

        PageWriter out = new PageWriter(target, BUFFER_BYTES);
        ByteSink tail = new ByteSink();
        try (ReadableFile source = file.openForReading()) {
            Blocks blocks = file.stream(source, BUFFER_BYTES);
            long[] offsets = new long[blocks.count + 1];
            for (int block = 0; block < blocks.count; block++) {
                try {
                    if (!file.format().tryRecode(blocks, block, recoders.apply(block), out)) {
                        out.write(
                                blocks.pages(), blocks.offset(block), blocks.offset(block + 1) - blocks.offset(block));
                    }
                } catch (MalformedDataException | IndexOutOfBoundsException e) {
                    throw file.damage(block, e);
                }
                offsets[block + 1] = out.position();
            }
            long indexOffset = out.position() + old.dictionaries().fileBytes();
            out.write(blocks.pages(), old.blockBytes(), old.dictionaries().fileBytes() + blocks.index.limitBytes);
            IntPlan.smallest(offsets, offsets.length, IntEncoding.LECO_FIXED, IntEncoding.LECO_VARIABLE)
                    .writeTo(tail);
            out.write(tail);
            long indexEnd = out.position();
            // Only reading the range deletions would tell where the old salt begins, so it goes along with any.
            out.write(blocks.pages(), old.deletionsOffset(), old.deletedRanges() == 0 ? 1 : file.deletionBytes());
            tail.clear();
            tail.putLong(ThreadLocalRandom.current().nextLong());
            old.ofRecoded(indexOffset, indexEnd, options).encode(tail);
        }
        out.write(tail);
        RunFormat format = file.format();
        Footer footer =
                new Footer(out.position(), tail.size() - Long.BYTES, out.finish(), format.version(), format.magic());
        target.append(footer.encode(), 0, Footer.BYTES);
        target.sync();
        return new FileId(
                number, footer.fileBytes(), footer.fingerprint(), file.id().runSequence());
    }
}
