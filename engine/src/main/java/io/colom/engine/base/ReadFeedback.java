package io.colom.engine.base;

/**
 * What reads report to the background work that serves them. Thread-safe.
 *
 * @param meter each keyspace's operations, by which the cost model chooses formats
 * @param runDebt the time lost to runs, which pays for compactions
 * @param memtableDebt the time lost to memtables, which pays for flushes
 */
public record ReadFeedback(UsageMeter meter, ReadDebt runDebt, ReadDebt memtableDebt) {}
