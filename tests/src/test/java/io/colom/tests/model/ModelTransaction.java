package io.colom.tests.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.ConflictException;
import io.colom.Transaction;
import java.util.ArrayList;
import java.util.List;

/** A transaction of the store, beside a model of what it sees and of whether it can commit. */
final class ModelTransaction {
    final Transaction transaction;
    final Model seen;
    final List<Write> own = new ArrayList<>();
    private final List<Write> others = new ArrayList<>();
    private final List<Read> reads = new ArrayList<>();

    /** It is certain if no write of the transaction can have answered it. */
    private record Read(String keyspace, Span span, boolean certain) {}

    ModelTransaction(Colom db, Model model) {
        transaction = db.begin();
        seen = model.freezeWithClock();
    }

    void write(Colom db, Write write) {
        write.addTo(transaction, db);
        write.makeOn(seen, write.life().instant() == null ? Cell.NEVER : seen.expiry(write));
        own.add(write);
    }

    /** A cursor counts as certain only if it has gone over all of its span. */
    void noteRead(String keyspace, Span span, boolean whole) {
        reads.add(new Read(keyspace, span, whole && own.stream().noneMatch(write -> touches(write, keyspace, span))));
    }

    /** Whether it has written to a key. If so, the key's expiry may depend on when it commits. */
    boolean wrote(String keyspace, String key) {
        return own.stream().anyMatch(write -> touches(write, keyspace, Span.only(key)));
    }

    void noteOthersWrite(Write write) {
        others.add(write);
    }

    /** Whether it committed. It must if nothing that it read was written, and must not if something was. */
    boolean tryCommit() {
        List<Read> stale = reads.stream()
                .filter(read ->
                        !own.isEmpty() && others.stream().anyMatch(write -> touches(write, read.keyspace, read.span)))
                .toList();
        try {
            transaction.commit();
        } catch (ConflictException e) {
            assertThat(stale).as("reads that can explain: %s", e.getMessage()).isNotEmpty();
            return false;
        }
        assertThat(stale).as("stale reads of a commit").noneMatch(Read::certain);
        return true;
    }

    private static boolean touches(Write write, String keyspace, Span span) {
        return write.keyspace().equals(keyspace) && write.span().overlaps(span);
    }
}
