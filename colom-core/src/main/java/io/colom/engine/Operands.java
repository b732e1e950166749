package io.colom.engine;

import io.colom.run.Operator;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The operands that a read of one key has met so far. Reusable, by one thread. */
final class Operands {
    private final ArrayList<byte[]> newestFirst = new ArrayList<>();

    /** So many, at the front, have been offered for combining. */
    private int offered;

    private int count;

    boolean isEmpty() {
        return newestFirst.isEmpty();
    }

    /** How many have been added, combined or not. */
    int count() {
        return count;
    }

    void clear() {
        count = 0;
        newestFirst.clear();
        if (offered > 0) {
            newestFirst.trimToSize();
        }
        offered = 0;
    }

    void addOlder(byte[] key, byte[] operand, Operator operator) {
        newestFirst.add(operand);
        count++;
        if (newestFirst.size() - offered == Operator.COMBINED_AT_ONCE) {
            List<byte[]> fresh = newestFirst.subList(offered, newestFirst.size());
            byte[] combined = operator.combine(key, fresh.reversed());
            if (combined != null) {
                fresh.clear();
                newestFirst.add(combined);
            }
            offered = newestFirst.size();
        }
    }

    byte[] applyTo(byte[] key, byte @Nullable [] value, Operator operator) {
        return operator.apply(key, value, newestFirst.reversed());
    }
}
