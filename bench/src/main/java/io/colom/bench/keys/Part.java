package io.colom.bench.keys;

/** What can be measured on its own. */
public enum Part {
    PUTS,
    READS,
    LATENCY,
    COLD,
    SYNC,
    WRITERS,
    VALUES,
    SENSORS,
    GROWTH,
    /** Takes nearly all of the machine's memory, and so is measured only if it is asked for. */
    SCARCE
}
