package io.colom.engine.log;

import io.colom.run.fs.LogFile;
import java.io.IOException;

/** Stands in for a write-ahead log file in a store that takes no writes. Every write to it fails. */
final class NoLogFile implements LogFile {
    @Override
    public void append(byte[] source, int from, int length) throws IOException {
        throw refusal();
    }

    @Override
    public void sync() throws IOException {
        throw refusal();
    }

    @Override
    public void rewind() throws IOException {
        throw refusal();
    }

    @Override
    public void truncate() throws IOException {
        throw refusal();
    }

    @Override
    public void close() {}

    private static IOException refusal() {
        return new IOException("the store has no log");
    }
}
