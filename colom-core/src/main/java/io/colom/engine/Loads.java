package io.colom.engine;

import io.colom.compaction.Tree;
import io.colom.engine.manifest.Space;
import io.colom.records.Layout;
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

    Loader start(int keyspace) {
        health.checkWritable();
        Rules rules = catalog.rules().of(keyspace);
        return start(rules, versions.current().tree(keyspace), runs.format(keyspace, Tree.LAST_LEVEL), null);
    }

    /** A load that creates its table when it commits. */
    Loader startNew(String name, Layout layout) {
        health.checkWritable();
        Rules rules = new Rules(name, settings.hooksOf(name).fit(name, new Space(0, layout)), settings);
        return start(rules, Tree.EMPTY, settings.shape().formats().apply(Tree.LAST_LEVEL), layout);
    }

    private Loader start(Rules rules, Tree tree, RunFormat format, @Nullable Layout newLayout) {
        return new Loader(
                runs,
                settings,
                health,
                tree,
                format,
                rules,
                files -> new Adoption(files).run(rules, newLayout),
                handles);
    }

    private final class Adoption {
        private final List<RunFile> files;

        /** From the moment that the manifest is written to, it may name the files, whatever is thrown. */
        private boolean mayBeNamed;

        Adoption(List<RunFile> files) {
            this.files = files;
        }

        void run(Rules rules, @Nullable Layout newLayout) throws IOException {
            try {
                writes.writeAlone((sequence, publish) -> {
                    // The name of a keyspace that has been dropped may be another's by now.
                    String name = newLayout == null ? catalog.rules().of(rules.id).name : rules.name;
                    commit(name, newLayout, sequence, publish);
                });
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
