package io.colom.engine.merge;

import io.colom.engine.base.Health;
import io.colom.engine.base.StoreSettings;
import io.colom.engine.state.Catalog;
import io.colom.engine.state.Committer;
import io.colom.engine.state.Sequences;
import io.colom.engine.state.Versions;

/** The parts of an open store that flushes, compactions, writes and reads all work with. */
public record StoreParts(
        StoreSettings settings,
        Health health,
        Versions versions,
        Sequences sequences,
        Catalog catalog,
        Committer committer,
        RunMaker runs) {}
