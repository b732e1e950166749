package io.colom.testkit.store;

import static io.colom.testkit.store.Data.contents;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.Internals;
import io.colom.Options;
import io.colom.Resources;
import io.colom.engine.log.SyncMark;
import io.colom.engine.manifest.Manifest;
import io.colom.engine.manifest.ManifestEdit;
import io.colom.engine.manifest.StoreState;
import io.colom.engine.state.ManifestReserve;
import io.colom.testkit.disk.MemoryFileSystem;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;

/** A store on a disk in memory, under Windows' rules. Every closing verifies it and looks for leaks. */
public final class StoreFixture implements AutoCloseable {
    public static final Path FOLDER = MemoryFileSystem.folder("store");
    public static final long TINY_MEMTABLE_BYTES = 8 << 10;

    private final Resources threadless = Internals.withoutThreads(64 << 20);
    private final MemoryFileSystem fs;
    private Options options;
    private Colom db;

    public StoreFixture() {
        this(new MemoryFileSystem());
    }

    public StoreFixture(MemoryFileSystem fs) {
        this.fs = fs;
        fs.followWindowsRules();
    }

    public MemoryFileSystem fs() {
        return fs;
    }

    public Colom db() {
        return db;
    }

    public Colom open() {
        return open(builder -> builder);
    }

    /** Closes the store if it is open, and opens it with other options. */
    public Colom open(UnaryOperator<Options.Builder> settings) {
        options = settings.apply(Internals.optionsOn(fs)).build();
        return reopen();
    }

    /** The same, for a store that flushes and merges only when a call needs it to. */
    public Colom openWithoutThreads(UnaryOperator<Options.Builder> settings) {
        return open(builder -> settings.apply(builder.resources(threadless)));
    }

    public Colom reopen() {
        close();
        db = Colom.open(FOLDER, options);
        return db;
    }

    /** Hands over the store, to a test that closes it itself. */
    public Colom release() {
        Colom released = db;
        db = null;
        return released;
    }

    /** What a copy of the disk holds in its default keyspace, once it has been recovered. */
    public static Map<String, String> recover(MemoryFileSystem crashed) {
        try (StoreFixture recovered = new StoreFixture(crashed)) {
            return contents(recovered.open());
        }
    }

    /** Recovers and closes the store on a disk, and returns what a power loss at each change would have left. */
    public static List<MemoryFileSystem> powerLossesInRecovery(MemoryFileSystem crashed, Random random) {
        List<MemoryFileSystem> disks = new ArrayList<>();
        crashed.observe(call -> {
            if (call.operation().changesDisk()) {
                disks.add(crashed.afterPowerLoss(random));
            }
        });
        try (StoreFixture store = new StoreFixture(crashed)) {
            store.openWithoutThreads(builder -> builder.memtableBytes(TINY_MEMTABLE_BYTES));
            store.release().close();
        }
        return disks;
    }

    @Override
    public void close() {
        fs.stopObserving();
        if (db != null) {
            try (Colom closing = release()) {
                closing.verify();
            }
            assertNoStrayFiles();
        }
        assertThat(fs.openHandles()).as("files left open").isEmpty();
        assertThat(Internals.reservedBytes(threadless))
                .as("memory left reserved")
                .isZero();
    }

    private void assertNoStrayFiles() {
        Set<String> expected = new TreeSet<>(Set.of("GUARD", "LOCK", Manifest.NAME, SyncMark.NAME));
        try {
            StoreState state = Manifest.load(fs, FOLDER).state();
            state.feed()
                    .segments()
                    .forEach(file -> expected.add(String.format(Locale.ROOT, "%06d.changes", file.number())));
            for (ManifestEdit.Placed placed : state.files()) {
                expected.add(
                        String.format(Locale.ROOT, "%06d.run", placed.file().number()));
            }
            assertThat(new TreeSet<>(fs.list(FOLDER)))
                    .filteredOn(name -> !name.equals(ManifestReserve.NAME))
                    .as("files of the closed store")
                    .containsExactlyElementsOf(expected);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
