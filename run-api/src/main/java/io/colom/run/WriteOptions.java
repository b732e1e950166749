package io.colom.run;

/**
 * How to write a run file.
 *
 * @param maxBlockBytes the most that a block of several entries may hold before encoding; a format may keep far below
 */
public record WriteOptions(FilterKind filter, boolean compress, int maxBlockBytes) {}
