package io.colom.flink;

import io.colom.Cursor;
import io.colom.KeyRange;
import io.colom.Keyspace;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Cursors as streams. */
final class Cursors {
    private Cursors() {}

    /** The keys of a range as they are now, in order. Close the stream. */
    static Stream<byte[]> keys(Keyspace keyspace, KeyRange range) {
        Cursor cursor = keyspace.cursor(range);
        return generate(() -> cursor.next() ? cursor.key() : null).onClose(cursor::close);
    }

    /** What a source gives, up to its first null. */
    static <T> Stream<T> generate(Supplier<@Nullable T> source) {
        Spliterator<T> elements = new Spliterators.AbstractSpliterator<>(Long.MAX_VALUE, Spliterator.ORDERED) {
            @Override
            public boolean tryAdvance(Consumer<? super T> action) {
                T next = source.get();
                if (next != null) {
                    action.accept(next);
                }
                return next != null;
            }
        };
        return StreamSupport.stream(elements, false);
    }
}
