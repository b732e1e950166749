package io.colom.engine.manifest;

import io.colom.records.Layout;
import org.jspecify.annotations.Nullable;

/**
 * What a name in a store stands for.
 *
 * @param id never reused
 * @param layout that of a table, or null for a plain keyspace
 */
public record Space(int id, @Nullable Layout layout) {}
