package io.colom.compaction;

import io.colom.run.RunFile;

/** Where in a {@link Tree} a file belongs. */
public record FilePlacement(int level, long runId, RunFile file) {}
