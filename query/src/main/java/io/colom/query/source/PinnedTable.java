package io.colom.query.source;

import io.colom.records.Layout;

/**
 * A table as one query sees it.
 *
 * @param layout no older than any row of the source
 */
public record PinnedTable(String name, Layout layout, BatchSource source) {}
