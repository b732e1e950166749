package io.colom.cli.rocks;

import com.google.common.io.Closer;
import java.io.Closeable;
import java.io.IOException;
import org.rocksdb.AbstractNativeReference;

/** Owns RocksDB's native objects, and closes the latest first, since each may rest on earlier ones. */
final class Natives implements Closeable {
    private final Closer closer = Closer.create();

    <T extends AbstractNativeReference> T own(T object) {
        closer.register(object::close);
        return object;
    }

    @Override
    public void close() throws IOException {
        closer.close();
    }
}
