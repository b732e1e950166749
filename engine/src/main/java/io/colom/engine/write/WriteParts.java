package io.colom.engine.write;

import io.colom.engine.base.Health;
import io.colom.engine.base.Stalls;
import io.colom.engine.base.StoreSettings;
import io.colom.engine.feed.ChangeLog;
import io.colom.engine.log.WriteAheadLog;
import io.colom.engine.merge.Compactor;
import io.colom.engine.merge.Flusher;
import io.colom.engine.state.Catalog;
import io.colom.engine.state.Committer;
import io.colom.engine.state.Sequences;
import io.colom.engine.state.Versions;

/** The parts of a store that the classes on its write side all work with. */
public record WriteParts(
        StoreSettings settings,
        Health health,
        Versions versions,
        Sequences sequences,
        Catalog catalog,
        Committer committer,
        WriteAheadLog log,
        WriteLock lock,
        Stalls stalls,
        ChangeLog changes,
        Flusher flusher,
        Compactor compactor) {}
