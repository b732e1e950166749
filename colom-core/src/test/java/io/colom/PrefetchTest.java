package io.colom;

import static io.colom.testkit.store.Data.fill;
import static io.colom.testkit.store.Data.noise;
import static io.colom.testkit.store.Data.numbered;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.reflect.Reflection;
import io.colom.codecs.bytes.Bytes;
import io.colom.run.fs.FileSystem;
import io.colom.run.fs.MappedFile;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.store.StoreFixture;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** While the page cache is too small, a lookup asks for just the pages that it needs; otherwise, for none. */
class PrefetchTest {
    private static final int KEYS = 200;
    private static final int PAGE_BYTES = 4096;

    /** So many lookups take over a hundred samples on average. */
    private static final int MANY = 60_000;

    private final List<Long> loads = new ArrayList<>();
    private boolean resident = true;

    @ParameterizedTest
    @CsvSource({"false, 1000, 1", "true, 1000, 2", "false, 20000, 1"})
    void lookupsPrefetchOnlyWhileMemoryIsShort(boolean columnar, int valueBytes, int requests) {
        try (Colom db = Colom.open(
                StoreFixture.FOLDER,
                Internals.optionsOn(watched(new MemoryFileSystem()))
                        .resources(Internals.withoutThreads(64 << 20))
                        .formats(FormatPolicy.all(columnar ? Format.VEST : Format.SSTABLE))
                        .build())) {
            fill(db, "k", KEYS, valueBytes);
            db.compact();
            getMany(db, valueBytes);
            assertThat(loads).isEmpty();

            resident = false;
            getMany(db, valueBytes);
            loads.clear();
            assertThat(db.get(numbered("k", 77))).isEqualTo(noise(77, valueBytes));
            assertThat(loads).hasSize(requests).allMatch(bytes -> bytes <= valueBytes + 2 * PAGE_BYTES);
            assertThat(loads.getLast()).isGreaterThanOrEqualTo(valueBytes);
            loads.clear();
            assertThat(db.getAll(List.of(numbered("k", 7))).getFirst()).isEqualTo(noise(7, valueBytes));
            assertThat(loads).hasSize(requests);

            resident = true;
            getMany(db, valueBytes);
            loads.clear();
            assertThat(db.get(numbered("k", 77))).isEqualTo(noise(77, valueBytes));
            assertThat(loads).isEmpty();
        }
    }

    private static void getMany(Colom db, int valueBytes) {
        byte[] buffer = new byte[valueBytes];
        for (int i = 0; i < MANY; i++) {
            int _ = db.get(numbered("k", i % KEYS), buffer, 0);
        }
    }

    private FileSystem watched(FileSystem disk) {
        return Reflection.newProxy(FileSystem.class, (_, method, arguments) -> {
            try {
                Object result = method.invoke(disk, arguments);
                return result instanceof MappedFile file ? new Watched(file) : result;
            } catch (InvocationTargetException e) {
                throw e.getCause();
            }
        });
    }

    private final class Watched implements MappedFile {
        private final MappedFile file;

        Watched(MappedFile file) {
            this.file = file;
        }

        @Override
        public Bytes bytes() {
            return file.bytes();
        }

        @Override
        public long sizeBytes() {
            return file.sizeBytes();
        }

        @Override
        public boolean isResident(long offset) {
            return resident;
        }

        @Override
        public void load(long offset, long length) {
            loads.add(length);
        }

        @Override
        public void close() {
            file.close();
        }
    }
}
