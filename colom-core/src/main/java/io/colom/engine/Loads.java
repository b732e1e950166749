package io.colom.engine;

import io.colom.compaction.Tree;
import io.colom.engine.manifest.Space;
import io.colom.records.Layout;
import io.colom.run.Owner;
import io.colom.run.RunFile;
import io.colom.run.RunFormat;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A store's bulk loads: starts them, and makes their runs part of the store. Thread-safe. */
final class Loads {
    private final Settings settings;
    private final Versions versions;
    private final RunMaker runs;
    private final Catalog catalog;
    private final WritePath writes;
    private final Handles handles;
    private final Health health;

    Loads(
            Settings settings,
            Versions versions,
            RunMaker runs,
            Catalog catalog,
            WritePath writes,
            Handles handles,
            Health health) {
        this.handles = handles;
        this.settings = settings;
        this.versions = versions;
        this.runs = runs;
        this.catalog = catalog;
        this.writes = writes;
        this.health = health;
    }

    /** Given a {@code newLayout}, the load creates its table when it commits. */
    Loader start(String name, @Nullable Layout newLayout) {
        health.checkWritable();
        Space space = catalog.spaces().get(name);
        Tree tree = space == null ? Tree.EMPTY : versions.current().tree(space.id());
        RunFormat format = space == null
                ? settings.shape().formats().apply(Tree.LAST_LEVEL)
                : runs.format(space.id(), Tree.LAST_LEVEL);
        return new Loader(
                runs,
                settings,
                health,
                tree,
                format,
                new Owner(name, space == null ? newLayout : space.layout()),
                files -> new Adoption(files).run(name, newLayout),
                handles);
    }

    private final class Adoption {
        private final List<RunFile> files;

        /** From the moment that the manifest is written to, it may name the files, whatever is thrown. */
        private boolean mayBeNamed;

        Adoption(List<RunFile> files) {
            this.files = files;
        }

        void run(String name, @Nullable Layout newLayout) throws IOException {
            try {
                writes.writeAlone((sequence, publish) -> commit(name, newLayout, sequence, publish));
            } finally {
                if (!mayBeNamed) {
                    runs.discard(files);
                }
            }
        }

        private void commit(String name, @Nullable Layout newLayout, long sequence, Runnable publish)
                throws IOException {
            Catalog.Placer placer = keyspace -> {
                Change change = runs.adopt(keyspace, versions.current().tree(keyspace), files, sequence);
                mayBeNamed = true;
                return change;
            };
            try {
                catalog.commitLoad(
                        name,
                        newLayout,
                        sequence,
                        placer,
                        publish,
                        settings.resources().budget());
            } catch (IOException | RuntimeException | Error e) {
                if (mayBeNamed) {
                    throw health.fail(e);
                }
                throw e;
            }
        }
    }
}
