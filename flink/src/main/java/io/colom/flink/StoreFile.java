package io.colom.flink;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.zip.CRC32C;

/** A file of a checkpointed store, with the size and the CRC32C that a restore must find. */
record StoreFile(String name, long sizeBytes, int checksum) {
    private static final int BUFFER_BYTES = 64 << 10;

    /** Whether a file is a run file. Those never change, and within one store no name is used twice. */
    static boolean isRun(String name) {
        return name.endsWith(".run");
    }

    /** Copies a file's bytes, and describes what it has copied. */
    static StoreFile copy(String name, InputStream in, OutputStream out) throws IOException {
        byte[] buffer = new byte[BUFFER_BYTES];
        CRC32C crc = new CRC32C();
        long sizeBytes = 0;
        for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
            crc.update(buffer, 0, read);
            out.write(buffer, 0, read);
            sizeBytes += read;
        }
        return new StoreFile(name, sizeBytes, (int) crc.getValue());
    }

    /** Copies this file's bytes, and throws unless they are the ones that were checkpointed. */
    void copyChecked(InputStream in, OutputStream out) throws IOException {
        StoreFile found = copy(name, in, out);
        if (!found.equals(this)) {
            throw new IOException("the checkpoint is damaged: " + name
                    + (found.sizeBytes == sizeBytes
                            ? " fails its checksum"
                            : " has " + found.sizeBytes + " bytes instead of " + sizeBytes));
        }
    }
}
