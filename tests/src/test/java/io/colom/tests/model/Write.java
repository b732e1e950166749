package io.colom.tests.model;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.tests.model.Inputs.show;

import io.colom.Colom;
import io.colom.Keyspace;
import io.colom.Writes;
import java.util.NavigableMap;

/** One write to a keyspace, which can be made on a store, in a batch, in a transaction and on the model. */
record Write(Kind kind, String keyspace, Span span, String value, Life life) {
    enum Kind {
        PUT,
        MERGE,
        DELETE,
        DELETE_RANGE
    }

    static Write of(Kind kind, String keyspace, String key, String value, Life life) {
        return new Write(kind, keyspace, Span.only(key), value, life);
    }

    static Write of(Kind kind, String keyspace, String key, String value) {
        return of(kind, keyspace, key, value, Life.OF_KEYSPACE);
    }

    void makeOn(Colom db) {
        Keyspace target = db.keyspace(keyspace);
        byte[] key = bytes(span.from());
        switch (kind) {
            case PUT -> {
                if (life.instant() != null) {
                    target.put(key, bytes(value), life.instant());
                } else if (life.duration() != null) {
                    target.put(key, bytes(value), life.duration());
                } else {
                    target.put(key, bytes(value));
                }
            }
            case MERGE -> target.merge(key, bytes(value));
            case DELETE -> target.delete(key);
            case DELETE_RANGE -> target.deleteRange(span.range());
        }
    }

    void addTo(Writes<?> writes, Colom db) {
        byte[] key = bytes(span.from());
        Keyspace target = db.keyspace(keyspace);
        boolean plain = keyspace.equals("default");
        var _ = switch (kind) {
            case PUT -> {
                byte[] bytes = bytes(value);
                if (life.instant() != null) {
                    yield plain
                            ? writes.put(key, bytes, life.instant())
                            : writes.put(target, key, bytes, life.instant());
                }
                if (life.duration() != null) {
                    yield plain
                            ? writes.put(key, bytes, life.duration())
                            : writes.put(target, key, bytes, life.duration());
                }
                yield plain ? writes.put(key, bytes) : writes.put(target, key, bytes);
            }
            case MERGE -> plain ? writes.merge(key, bytes(value)) : writes.merge(target, key, bytes(value));
            case DELETE -> plain ? writes.delete(key) : writes.delete(target, key);
            case DELETE_RANGE -> plain ? writes.deleteRange(span.range()) : writes.deleteRange(target, span.range());
        };
    }

    void makeOn(Model model, long expiry) {
        NavigableMap<String, Cell> cells = model.changing(keyspace);
        switch (kind) {
            case PUT -> cells.put(span.from(), new Cell(value, expiry, null));
            case MERGE -> cells.put(span.from(), new Cell(value, expiry, cells.get(span.from())));
            case DELETE, DELETE_RANGE -> span.of(cells).clear();
        }
    }

    @Override
    public String toString() {
        return keyspace
                + switch (kind) {
                    case PUT -> ".put(" + show(span.from()) + ", " + show(value) + life + ")";
                    case MERGE -> ".merge(" + show(span.from()) + ", " + show(value) + ")";
                    case DELETE -> ".delete(" + show(span.from()) + ")";
                    case DELETE_RANGE -> ".deleteRange(" + span + ")";
                };
    }
}
