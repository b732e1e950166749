package io.colom.testkit;

import java.util.concurrent.atomic.AtomicLong;

/** What the random tests of this JVM have done and found right. A long run goes on until these are high enough. */
public enum Tally {
    /** Steps of a history that were carried out, each a call or a few and their comparison with the model. */
    MODEL_OPERATIONS,
    /** Disks that a simulated crash left, each opened and checked. */
    CRASHES,
    KILLS,
    FUZZED_INPUTS;

    private final AtomicLong count = new AtomicLong();

    public void add(long more) {
        count.addAndGet(more);
    }

    public long count() {
        return count.get();
    }
}
