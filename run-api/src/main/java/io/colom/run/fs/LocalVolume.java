package io.colom.run.fs;

import java.io.IOException;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.Path;

/** A volume of the machine's own disks. */
record LocalVolume(FileStore store) implements Volume {
    static Volume of(Path folder) {
        try {
            FileStore store = Files.getFileStore(folder);
            // Some virtual file systems give zero for all of their sizes.
            return store.getTotalSpace() == 0 ? UNKNOWN : new LocalVolume(store);
        } catch (IOException unknownMount) {
            return UNKNOWN;
        }
    }

    @Override
    public long usableBytes() {
        try {
            return Math.min(store.getUsableSpace(), UNKNOWN.usableBytes());
        } catch (IOException unknownNow) {
            return UNKNOWN.usableBytes();
        }
    }
}
