package io.colom.run;

import io.colom.codecs.bytes.Words;
import io.colom.run.fs.FileSystem;
import io.colom.run.fs.ReadableFile;
import io.colom.run.fs.WritableFile;
import java.io.IOException;
import java.nio.file.Path;

/**
 * Copies a run file, and on the way checks every byte against the fingerprint that its manifest has. It decodes
 * nothing, so it is about as quick as the disks.
 */
public final class CheckedCopy {
    private static final int PIECE_BYTES = 64 * Pages.PAGE_BYTES;

    private final ReadableFile source;
    private final Path path;
    private final Footer footer;

    private interface Sink {
        void append(byte[] bytes, int from, int length) throws IOException;
    }

    /** Throws {@link DamagedFileException} unless the source has the size and the footer of the file that is meant. */
    public CheckedCopy(ReadableFile source, Path path, FileId id) throws IOException {
        this.source = source;
        this.path = path;
        footer = Footer.read(source, path);
        footer.checkIdentity(id, source.sizeBytes(), path);
    }

    /** Writes the copy and syncs it. If this throws, a part of the copy may be left. */
    public void to(FileSystem fs, Path target) throws IOException {
        try (WritableFile out = fs.create(target)) {
            pass(out::append);
            out.sync();
        }
    }

    /** Reads and checks every page, without copying. */
    public void check() throws IOException {
        pass((_, _, _) -> {});
    }

    private void pass(Sink sink) throws IOException {
        byte[] checksums = footer.readChecksums(source, path);
        byte[] piece = new byte[(int) Math.min(PIECE_BYTES, footer.bodyBytes())];
        int page = 0;
        for (long offset = 0; offset < footer.bodyBytes(); offset += piece.length) {
            int length = (int) Math.min(piece.length, footer.bodyBytes() - offset);
            Pages.read(source, path, offset, piece, length);
            for (int at = 0; at < length; at += Pages.PAGE_BYTES, page++) {
                int found = Pages.checksum(piece, at, Math.min(Pages.PAGE_BYTES, length - at));
                if (found != Words.getInt(checksums, page * Integer.BYTES)) {
                    throw new DamagedFileException(path, offset + at, "a page fails its checksum");
                }
            }
            sink.append(piece, 0, length);
        }
        sink.append(checksums, 0, checksums.length);
        sink.append(footer.encode(), 0, Footer.BYTES);
    }
}
