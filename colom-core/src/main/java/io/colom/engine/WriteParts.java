package io.colom.engine;

import io.colom.engine.log.WriteAheadLog;

/** The parts of a store that the classes on its write side all work with. */
record WriteParts(
        StoreSettings settings,
        Health health,
        Versions versions,
        Sequences sequences,
        Catalog catalog,
        Committer committer,
        WriteAheadLog log,
        WriteLock lock,
        Stalls stalls,
        Flusher flusher,
        Compactor compactor) {}
