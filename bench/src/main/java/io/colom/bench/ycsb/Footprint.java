package io.colom.bench.ycsb;

import io.colom.bench.ResidentMemory;

/** What an engine occupied after its last workload: memory and levels while open, and disk once closed. */
public record Footprint(String engine, long diskBytes, ResidentMemory resident, String levels) {}
