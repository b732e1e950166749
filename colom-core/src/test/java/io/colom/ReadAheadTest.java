package io.colom;

import static io.colom.testkit.store.Data.fill;
import static io.colom.testkit.store.Data.numbered;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.codecs.bytes.Bytes;
import io.colom.run.fs.FileSystem;
import io.colom.run.fs.MappedFile;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.store.StoreFixture;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** On a machine that keeps no page in memory, lookups of any kind turn read-ahead off. */
class ReadAheadTest {
    private static final int KEYS = 100;

    private final List<Boolean> advice = new ArrayList<>();

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void lookupsTurnItOff(boolean together) {
        try (Colom db = Colom.open(
                StoreFixture.FOLDER,
                Internals.optionsOn(forgetful(new MemoryFileSystem()))
                        .resources(Internals.withoutThreads(64 << 20))
                        .build())) {
            fill(db, "k", KEYS, 1000);
            db.flush();

            for (int i = 0; i < 20_000 && advice.isEmpty(); i++) {
                byte[] key = numbered("k", i % KEYS);
                assertThat(together ? db.getAll(List.of(key)).getFirst() : db.get(key))
                        .hasSize(1000);
            }

            assertThat(advice).containsExactly(false);
        }
    }

    private FileSystem forgetful(FileSystem disk) {
        return (FileSystem) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {FileSystem.class}, (_, method, arguments) -> {
                    try {
                        Object result = method.invoke(disk, arguments);
                        return result instanceof MappedFile file ? new NeverResident(file, advice) : result;
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                });
    }

    private record NeverResident(MappedFile file, List<Boolean> advice) implements MappedFile {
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
            return false;
        }

        @Override
        public void readAhead(boolean wanted) {
            advice.add(wanted);
        }

        @Override
        public void close() {
            file.close();
        }
    }
}
