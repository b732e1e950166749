package io.colom.flink;

import io.colom.Keyspace;
import org.apache.flink.runtime.state.RegisteredPriorityQueueStateBackendMetaInfo;

/** A named queue of timers, which {@link TimerQueue} reads and writes. */
record StoredTimers<T>(Keyspace keyspace, RegisteredPriorityQueueStateBackendMetaInfo<T> metaInfo)
        implements StoredState {}
