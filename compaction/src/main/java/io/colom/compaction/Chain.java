package io.colom.compaction;

import io.colom.run.Entry;
import io.colom.run.Keys;
import io.colom.run.Operator;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The operands of one key in one {@linkplain Retention stripe}, newest first, and the put or deletion beneath them. It
 * folds them into as few versions as give every reader the same answer. For one thread.
 *
 * <p>A version is folded only into one that lives at least as long, since each counts as a deletion once it expires.
 */
final class Chain {

    private final Operator operator;
    private final Consumer<RuntimeException> failures;
    private final List<Link> links = new ArrayList<>();
    private int combined;
    private byte[] key = Keys.START;

    /** One version. Its time is that of its {@link Aging}. */
    @SuppressWarnings("ArrayRecordComponent") // Links are never compared.
    record Link(int kind, long sequence, long expiry, long time, byte[] value) {
        Link becoming(int newKind, byte[] newValue) {
            return new Link(newKind, sequence, expiry, time, newValue);
        }
    }

    Chain(Operator operator, Consumer<RuntimeException> failures) {
        this.operator = operator;
        this.failures = failures;
    }

    boolean isEmpty() {
        return links.isEmpty();
    }

    /** Adds the next older version of the entry's key. */
    void add(Entry entry, Link link) {
        if (links.isEmpty()) {
            key = entry.copyKey();
        } else if (links.size() - combined == Operator.COMBINED_AT_ONCE) {
            List<Link> fresh = links.subList(combined, links.size());
            List<Link> folded = fold(fresh, false);
            fresh.clear();
            links.addAll(folded);
            combined = links.size();
        }
        links.add(link);
    }

    /** Empties the chain, and gives what is to be written in its place, newest first. */
    List<Link> drain(boolean restsOnNothing) {
        List<Link> folded = fold(links, restsOnNothing);
        links.clear();
        combined = 0;
        return folded;
    }

    private List<Link> fold(List<Link> newestFirst, boolean restsOnNothing) {
        List<Link> folded = new ArrayList<>();
        int from = 0;
        for (int to = 1; to <= newestFirst.size(); to++) {
            boolean isLast = to == newestFirst.size();
            if (isLast || newestFirst.get(to - 1).time > newestFirst.get(to).time) {
                List<Link> group = newestFirst.subList(from, to);
                Link one = tryToFold(group, isLast && restsOnNothing);
                folded.addAll(one == null ? group : List.of(one));
                from = to;
            }
        }
        return folded;
    }

    private @Nullable Link tryToFold(List<Link> group, boolean restsOnNothing) {
        Link oldest = group.getLast();
        List<byte[]> operands = new ArrayList<>(group.size());
        for (Link link : group.reversed()) {
            if (link.kind == Entry.MERGE) {
                operands.add(link.value);
            }
        }
        boolean hasBase = restsOnNothing || oldest.kind != Entry.MERGE;
        if (operands.size() < (hasBase ? 1 : 2)) {
            return null;
        }
        try {
            byte[] value = hasBase
                    ? operator.apply(key, oldest.kind == Entry.PUT ? oldest.value : null, operands)
                    : operator.combine(key, operands);
            return value == null || value.length > Entry.MAX_VALUE_BYTES
                    ? null
                    : group.getFirst().becoming(hasBase ? Entry.PUT : Entry.MERGE, value);
        } catch (RuntimeException e) {
            failures.accept(e);
            return null;
        }
    }
}
