package io.colom.bench;

import io.trino.tpch.Distributions;
import io.trino.tpch.TextPool;

/** The text that TPC-H's comments are cut from. */
public final class TpchText {
    private static final int PRESCRIBED_BYTES = 300 << 20;

    private TpchText() {}

    /** Makes the text. That takes seconds at its prescribed size, so scales below 1 use less. */
    public static TextPool at(double scale) {
        return new TextPool((int) (PRESCRIBED_BYTES * Math.min(1, scale)), Distributions.getDefaultDistributions());
    }
}
