package io.colom.engine;

/** The parts of an open store that flushes, compactions, writes and reads all work with. */
record StoreParts(
        StoreSettings settings,
        Health health,
        Versions versions,
        Sequences sequences,
        Catalog catalog,
        Committer committer,
        RunMaker runs) {}
