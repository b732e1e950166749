package io.colom.bench.tables;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/** A file of {@linkplain PackedRow packed rows}, each after its length in one byte. An instance writes one. */
final class RowFile implements Closeable {
    private static final int BUFFER_BYTES = 1 << 16;

    private final OutputStream out;

    RowFile(Path file) throws IOException {
        out = new BufferedOutputStream(Files.newOutputStream(file), BUFFER_BYTES);
    }

    void add(byte[] row) throws IOException {
        out.write(row.length);
        out.write(row);
    }

    @Override
    public void close() throws IOException {
        out.close();
    }

    static void forEach(Path file, Consumer<byte[]> action) throws IOException {
        try (InputStream bytes = Files.newInputStream(file);
                DataInputStream in = new DataInputStream(new BufferedInputStream(bytes, BUFFER_BYTES))) {
            for (int length = in.read(); length >= 0; length = in.read()) {
                byte[] row = new byte[length];
                in.readFully(row);
                action.accept(row);
            }
        }
    }
}
