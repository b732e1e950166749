package io.colom.query.exec.group;

import io.colom.query.expr.Frame;
import io.colom.query.memory.Account;
import io.colom.query.value.Vector;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A sum for each group, which is null for a group that has had no value. Which groups have had one is tracked only from
 * the first null on, since until then all have.
 */
abstract class Sums implements Accumulator {
    final Account account;

    private boolean[] present = {};
    private boolean tracksPresence;
    private int groupCount;

    /** How many groups there were when rows were last added. */
    private int groupsSeen;

    Sums(Account account) {
        this.account = account;
    }

    abstract void growSums(int groups);

    /** Adds words, which are zero for nulls, to their groups. */
    abstract void addWords(Vector values, long[] words, GroupAssigner assigner);

    abstract void readSums(int first, Vector out);

    /** The word of zero. */
    abstract long zero();

    @Override
    public final void grow(int groups) {
        groupCount = groups;
        growSums(groups);
    }

    final void add(Vector values, Frame frame, GroupAssigner assigner) {
        notePresence(values, assigner);
        addWords(values, frame.wordsWithNullsAs(zero(), values), assigner);
    }

    /** Notes which groups the rows give a value. Without a vector, all rows have one. */
    final void notePresence(@Nullable Vector values, GroupAssigner assigner) {
        if (tracksPresence || (values != null && values.hasNulls)) {
            present = account.grow(present, groupCount);
            Arrays.fill(present, 0, tracksPresence ? 0 : groupsSeen, true);
            tracksPresence = true;
            int[] groups = assigner.groups();
            for (int i = 0; i < assigner.size; i++) {
                if (values == null || !values.isNull(i)) {
                    present[groups[i]] = true;
                }
            }
        }
        groupsSeen = groupCount;
    }

    @Override
    public final void merge(Vector[] state, int at, Frame frame, GroupAssigner assigner) {
        add(state[at], frame, assigner);
    }

    @Override
    public final void read(int column, int first, Vector out) {
        readSums(first, out);
        for (int i = 0; (tracksPresence || groupsSeen == 0) && i < out.size; i++) {
            if (groupsSeen == 0 || !present[first + i]) {
                out.setNull(i);
            }
        }
    }
}
