package io.colom.bench.ycsb;

import java.util.Map;

/** The load, or one workload, with the properties that YCSB's core workload gets for it. */
record Phase(String name, int operations, Map<String, String> properties) {
    static final String LOAD = "load";

    boolean loads() {
        return name.equals(LOAD);
    }
}
