package io.colom.query.exec.group;

import io.colom.codecs.bytes.ByteSink;
import io.colom.query.expr.Constant;
import io.colom.query.expr.Frame;
import io.colom.query.expr.Term;
import io.colom.query.logical.Aggregate;
import io.colom.query.memory.Account;
import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Joins each group's strings in the order that they arrive, with a separator between them. */
final class Concatenations implements Accumulator {
    private final Term operand;
    private final byte[] separator;
    private final Account account;
    private @Nullable Object[] texts = {};

    Concatenations(Aggregate aggregate, Account account) {
        this.account = account;
        operand = aggregate.operand();
        separator = Objects.toString(((Constant) aggregate.operands().getLast()).value, "")
                .getBytes(StandardCharsets.UTF_8);
    }

    @Override
    public List<DataType> stateTypes() {
        return List.of(DataType.STRING);
    }

    @Override
    public void grow(int groups) {
        texts = account.grow(texts, groups);
    }

    @Override
    public void add(Frame frame, GroupAssigner assigner) {
        merge(new Vector[] {frame.get(operand)}, 0, frame, assigner);
    }

    @Override
    public void merge(Vector[] state, int at, Frame frame, GroupAssigner assigner) {
        Vector values = state[at];
        int[] groups = assigner.groups();
        for (int i = 0; i < assigner.size; i++) {
            if (!values.isNull(i)) {
                int length = values.end(i) - values.start(i);
                // A sink doubles as it grows.
                account.add(2L * (separator.length + length)
                        + (texts[groups[i]] == null ? 2 * Account.ARRAY_OVERHEAD_BYTES : 0));
                ByteSink text = texts[groups[i]] instanceof ByteSink known
                        ? known.put(separator, 0, separator.length)
                        : new ByteSink(length);
                texts[groups[i]] = text.put(values.strings.array(), values.start(i), length);
            }
        }
    }

    @Override
    public void read(int column, int first, Vector out) {
        for (int i = 0; i < out.size; i++) {
            if (texts[first + i] instanceof ByteSink text) {
                out.setString(i, text.array(), 0, text.size());
            } else {
                out.setNull(i);
            }
        }
    }
}
