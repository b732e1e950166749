package io.colom.cost;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** How often each key of a keyspace is asked for, in groups of keys that are about as popular. */
final class Popularity {
    /** The exponent of YCSB's Zipfian distribution, which draws from ten billion ranks and hashes the rank to a key. */
    private static final double EXPONENT = 0.99;
    /** The sum of the weights of YCSB's ten billion ranks. */
    private static final double ZETA = 26.469;

    /** The number of reads for each key after which a cache has seen all that it will. */
    private static final double MAX_READS_PER_KEY = 64;

    private static final int BISECTIONS = 30;

    private final List<Group> groups = new ArrayList<>();
    private final double keys;

    private record Group(double keys, double chance) {}

    Popularity(double keys, boolean zipfian) {
        this.keys = keys;
        if (!zipfian) {
            groups.add(new Group(keys, 1 / keys));
            return;
        }
        double rest = 1;
        for (double first = 1; first <= keys; first *= 2) {
            double count = Math.min(first, keys - first + 1);
            double share = (weightBelow(first + count) - weightBelow(first)) / ZETA;
            share = Math.min(share, rest);
            groups.add(new Group(count, share / count));
            rest -= share;
        }
        // The ranks beyond the number of keys fall evenly on all of them.
        double even = rest / keys;
        groups.replaceAll(group -> new Group(group.keys, group.chance + even));
    }

    private static double weightBelow(double rank) {
        return Math.pow(rank - 0.5, 1 - EXPONENT) / (1 - EXPONENT);
    }

    /** How many different keys so many updates touch. */
    double distinct(double updates) {
        return sum(group -> -Math.expm1(-updates * group.chance));
    }

    /** The chance that a lookup asks for a key which one of the last so many updates touched. */
    double recent(double updates) {
        return Math.min(1, sum(group -> -Math.expm1(-updates * group.chance) * group.chance));
    }

    /**
     * The share of reads that a cache answers, if it keeps the most recent.
     *
     * @param room the share of the keys that it can hold
     * @param stretch how many neighbouring keys each read brings in, whether or not they are popular
     */
    double hits(double room, double stretch) {
        if (groups.size() == 1 || room >= 1) {
            return Math.min(1, room);
        }
        double few = 0;
        double many = keys * MAX_READS_PER_KEY;
        for (int i = 0; i < BISECTIONS; i++) {
            double reads = (few + many) / 2;
            if (1 - (1 - distinct(reads) / keys) * notBroughtAlong(reads, stretch) < room) {
                few = reads;
            } else {
                many = reads;
            }
        }
        return 1 - (1 - recent(few)) * notBroughtAlong(few, stretch);
    }

    /** The chance that a key lies in the stretch of no other key, after so many reads. */
    private double notBroughtAlong(double reads, double stretch) {
        return Math.exp(-distinct(reads) / keys * (stretch - 1));
    }

    /**
     * The share of the keys that, asked for evenly, would have the same entropy. A lookup's time grows with the
     * logarithm of what it searches because caches hold less of it, so popular keys make a run seem this much smaller.
     */
    double spread() {
        return Math.exp(sum(group -> group.chance == 0 ? 0 : -group.chance * Math.log(group.chance))) / keys;
    }

    private double sum(ToDoubleFunction<Group> perKey) {
        double sum = 0;
        for (Group group : groups) {
            sum += group.keys * perKey.applyAsDouble(group);
        }
        return sum;
    }
}
