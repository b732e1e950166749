package io.colom.run.fs;

import java.io.IOException;

/** A file of a temporary store, which need not survive power loss and so is never synced. */
record UnsyncedFile(LogFile file) implements LogFile {
    @Override
    public void append(byte[] source, int from, int length) throws IOException {
        file.append(source, from, length);
    }

    @Override
    public boolean prepareSpace() {
        return file.prepareSpace();
    }

    @Override
    public void sync() {}

    @Override
    public void rewind() throws IOException {
        file.rewind();
    }

    @Override
    public void truncate() throws IOException {
        file.truncate();
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
