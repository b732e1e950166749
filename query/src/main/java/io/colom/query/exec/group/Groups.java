package io.colom.query.exec.group;

import io.colom.codecs.kernel.Selection;
import io.colom.query.expr.Frame;
import io.colom.query.expr.Term;
import io.colom.query.logical.Aggregate;
import io.colom.query.memory.Account;
import io.colom.query.memory.QueryMemory;
import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A hash table of groups and their aggregates. For one thread at a time. Without keys there is always exactly one
 * group.
 *
 * <p>Later operators read the groups as {@code GroupColumn} terms: first the keys, then the aggregates.
 */
public final class Groups {
    private final List<Term> keys;
    private final Account account;
    private final KeyTable table;
    private final Accumulator[] accumulators;
    private final GroupAssigner assigner = new GroupAssigner();
    private final Vector[] keyVectors;

    /** Starts an empty grouping. Keys that are doubles must be canonical, since they are compared as words. */
    public Groups(List<Term> keys, List<Aggregate> aggregates, QueryMemory memory) {
        this.keys = keys;
        account = memory.newAccount("its groups or distinct values");
        List<DataType> types = new ArrayList<>();
        boolean nullable = false;
        for (Term key : keys) {
            types.add(key.type);
            nullable |= key.mayBeNull();
        }
        table = new KeyTable(types, nullable, account);
        keyVectors = new Vector[keys.size()];
        accumulators = new Accumulator[aggregates.size()];
        for (int i = 0; i < accumulators.length; i++) {
            accumulators[i] = Accumulator.of(aggregates.get(i), account);
            accumulators[i].grow(size());
        }
    }

    public int size() {
        return keys.isEmpty() ? 1 : table.size();
    }

    public long sizeBytes() {
        return account.usedBytes();
    }

    /** Aggregates the rows that the frame is focused on. */
    public void add(Frame frame) {
        if (keys.isEmpty()) {
            assigner.placeTogether(frame.size());
        } else {
            for (int i = 0; i < keyVectors.length; i++) {
                keyVectors[i] = frame.get(keys.get(i));
            }
            assigner.place(keyVectors, table);
        }
        int mark = frame.mark();
        for (Accumulator accumulator : accumulators) {
            accumulator.grow(size());
            accumulator.add(frame, assigner);
            frame.trim(mark);
        }
    }

    /** Merges in other groups of the same grouping, and releases their memory. They must not be used again. */
    public void absorb(Groups other, Frame frame) {
        int[] groups = other.account.grow(new int[0], other.size());
        int[] found = new int[Math.min(Selection.MAX_ROWS, other.size())];
        for (int first = 0; first < other.table.size(); first += Selection.MAX_ROWS) {
            int mark = frame.mark();
            Vector[] columns = other.table.readAll(first, frame);
            table.find(columns, KeyTable.EVERY_ROW, columns[0].size, found);
            System.arraycopy(found, 0, groups, first, columns[0].size);
            frame.release(mark);
        }
        for (int i = 0; i < accumulators.length; i++) {
            accumulators[i].grow(size());
            accumulators[i].merge(other.accumulators[i], groups, other.size(), frame);
        }
        other.account.clear();
    }

    /** Gives the groups from {@code first} on as the input of a frame, whose row zero is that group. */
    public Frame.Inputs from(int first) {
        return (index, rows, out) -> {
            int[] groups = Arrays.copyOf(rows.rows(), out.size);
            for (int i = 0; i < groups.length; i++) {
                groups[i] += first;
            }
            if (index >= keys.size()) {
                accumulators[index - keys.size()].read(groups, out);
                return;
            }
            for (int i = 0; i < groups.length; i++) {
                table.read(index, groups[i], out, i);
            }
        };
    }
}
