package io.colom.tests.pitfalls;

import static io.colom.testkit.store.Data.filesOf;

import io.colom.Colom;
import io.colom.Format;
import io.colom.FormatPolicy;
import io.colom.Options;
import io.colom.testkit.store.StoreFixture;

/** Where a test's data lies when it is read. */
enum Location {
    MEMTABLE,
    SSTABLE,
    VEST,
    LEVELS,
    REOPENED;

    Colom open(StoreFixture store) {
        return store.openWithoutThreads(this::applyTo);
    }

    Options.Builder applyTo(Options.Builder options) {
        return switch (this) {
            case MEMTABLE, REOPENED -> options;
            case SSTABLE -> options.formats(FormatPolicy.all(Format.SSTABLE));
            case VEST -> options.formats(FormatPolicy.all(Format.VEST));
            case LEVELS -> options.memtableBytes(64 << 10);
        };
    }

    /** Moves what has been written here. Over levels, the first writes go to the last and later ones stay above. */
    void settle(Colom db) {
        if (this == LEVELS && filesOf(db) == 0) {
            db.compact();
        } else if (this != MEMTABLE) {
            db.flush();
            db.awaitMerges();
        }
    }

    /** The same, at a point where no cursor or snapshot is open and so the store can be reopened. */
    Colom settle(StoreFixture store) {
        if (this == REOPENED) {
            return store.reopen();
        }
        settle(store.db());
        return store.db();
    }
}
