package io.colom.run;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Bytes;
import io.colom.codecs.bytes.CheckedSource;
import io.colom.run.fs.WritableFile;
import java.io.IOException;

/** Writes the body of a run file, and then the checksum of each of its pages. */
public final class PageWriter {
    private final WritableFile file;
    private final byte[] buffer;
    private final ByteSink checksums = new ByteSink();
    private int buffered;
    private long writtenBytes;

    PageWriter(WritableFile file, int bufferBytes) {
        this.file = file;
        buffer = new byte[(int) Pages.pageCount(bufferBytes) * Pages.PAGE_BYTES];
    }

    long position() {
        return writtenBytes + buffered;
    }

    public void write(ByteSink source) throws IOException {
        write(Bytes.of(source.array())::copyTo, 0, source.size());
    }

    void write(CheckedSource source, long offset, long length) throws IOException {
        for (long done = 0; done < length; ) {
            int part = (int) Math.min(length - done, buffer.length - buffered);
            source.copy(offset + done, buffer, buffered, part);
            buffered += part;
            done += part;
            if (buffered == buffer.length) {
                drain();
            }
        }
    }

    /** Ends the body, writes the page checksums, and returns the checksum of those, which is the file's fingerprint. */
    int finish() throws IOException {
        drain();
        file.append(checksums.array(), 0, checksums.size());
        return Pages.checksum(checksums.array(), 0, checksums.size());
    }

    private void drain() throws IOException {
        for (int at = 0; at < buffered; at += Pages.PAGE_BYTES) {
            checksums.putInt(Pages.checksum(buffer, at, Math.min(Pages.PAGE_BYTES, buffered - at)));
        }
        file.append(buffer, 0, buffered);
        writtenBytes += buffered;
        buffered = 0;
    }
}
