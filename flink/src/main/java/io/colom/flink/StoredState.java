package io.colom.flink;

import io.colom.Keyspace;
import org.apache.flink.runtime.state.RegisteredStateMetaInfoBase;

/** One named state or queue of timers: its keyspace, and what Flink records about it in a snapshot. */
sealed interface StoredState permits KeyedState, StoredTimers {
    Keyspace keyspace();

    RegisteredStateMetaInfoBase metaInfo();
}
