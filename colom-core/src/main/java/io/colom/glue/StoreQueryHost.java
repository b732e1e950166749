package io.colom.glue;

import io.colom.engine.base.QueryQuota;
import io.colom.engine.state.Handles;
import io.colom.engine.state.QuerySpill;
import io.colom.engine.state.Version;
import io.colom.engine.store.Store;
import io.colom.query.memory.MemoryQuota;
import io.colom.query.memory.SpillFile;
import io.colom.query.source.BatchSource;
import io.colom.query.source.QueryHost;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/**
 * A store, in the query layer's terms.
 *
 * @param translator turns what the engine throws into what the API promises
 */
public record StoreQueryHost(Store store, Function<Throwable, RuntimeException> translator) implements QueryHost {
    @Override
    public void checkOpen() {
        store.checkOpen();
    }

    @Override
    public int maxHelpers() {
        return store.settings().queryThreads() - 1;
    }

    @Override
    public void runHelper(Runnable helper) {
        store.settings().resources().threads().runQueryHelper(helper, maxHelpers());
    }

    @Override
    public MemoryQuota memory() {
        return new Memory(store, store.settings().resources().queryQuota());
    }

    @Override
    public Registration register(List<BatchSource> sources, BooleanSupplier isIdle, Runnable cancel) {
        List<Version> pins = new ArrayList<>();
        for (BatchSource source : sources) {
            pins.add(((PinnedSource) source).scan().version());
        }
        return new Registered(store.handles().openQuery(pins, isIdle, cancel));
    }

    @Override
    public RuntimeException translate(Throwable thrown) {
        return translator.apply(thrown);
    }

    private record Registered(Handles.Handle handle) implements Registration {
        @Override
        public void tieTo(Object owner) {
            handle.tieTo(owner);
        }

        @Override
        public void close() {
            handle.close();
        }
    }

    private record Memory(Store store, QueryQuota quota) implements MemoryQuota {
        @Override
        public long limitBytes() {
            return quota.limitBytes();
        }

        @Override
        public long heldBytes() {
            return quota.heldBytes();
        }

        @Override
        public boolean tryReserve(long bytes, long ceilingBytes) {
            return quota.tryReserve(bytes, ceilingBytes);
        }

        @Override
        public void release(long bytes) {
            quota.release(bytes);
        }

        @Override
        public SpillFile newSpillFile() throws IOException {
            return new Spill(store.newQuerySpill());
        }
    }

    private record Spill(QuerySpill file) implements SpillFile {
        @Override
        public void append(byte[] source, int from, int length) throws IOException {
            file.append(source, from, length);
        }

        @Override
        public void read(long offset, byte[] target, int at, int length) throws IOException {
            file.read(offset, target, at, length);
        }

        @Override
        public void close() {
            file.close();
        }
    }
}
