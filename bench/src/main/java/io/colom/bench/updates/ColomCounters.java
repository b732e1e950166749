package io.colom.bench.updates;

import io.colom.Colom;
import io.colom.MergeOperator;
import io.colom.Transaction;
import io.colom.bench.Contender;
import java.nio.file.Path;

/** Counters in CoLoM. */
final class ColomCounters implements Counters {
    private final Colom db;

    ColomCounters(Path dir, Contender contender) {
        db = Colom.open(
                dir,
                contender
                        .colomOptions()
                        .mergeOperator("default", MergeOperator.add())
                        .build());
    }

    @Override
    public void add(byte[] key, byte[] amount) {
        db.merge(key, amount);
    }

    @Override
    public void transfer(byte[] from, byte[] to) {
        try (Transaction tx = db.begin()) {
            long debited = Counters.number(tx.get(from)) - 1;
            long credited = Counters.number(tx.get(to)) + 1;
            tx.put(from, Counters.bytes(debited))
                    .put(to, Counters.bytes(credited))
                    .commit();
        }
    }

    @Override
    public long get(byte[] key) {
        return Counters.number(db.get(key));
    }

    @Override
    public void close() {
        db.close();
    }
}
