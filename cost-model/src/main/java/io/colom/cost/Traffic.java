package io.colom.cost;

import java.util.List;

/**
 * Where in a tree the work of a workload goes.
 *
 * @param memtableHits the share of lookups that the memtable answers
 * @param memtableShare how many entries the memtable holds for each live one of the keyspace
 * @param filterProbes how many runs' filters turn one lookup away, on its way to the last level
 */
public record Traffic(List<Level> levels, double memtableHits, double memtableShare, double filterProbes) {}
