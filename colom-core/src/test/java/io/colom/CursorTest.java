package io.colom;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.keysOf;
import static io.colom.testkit.store.Data.range;
import static io.colom.testkit.store.Data.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.colom.testkit.store.StoreFixture;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Cursors and the ranges that bound them. */
class CursorTest {
    @AutoClose
    private final StoreFixture store = new StoreFixture();

    private final Colom db = store.open();

    @BeforeEach
    void putKeys() {
        Stream.of("a", "c", "e", "g", "i").forEach(key -> db.put(bytes(key), bytes(key)));
    }

    /** The range holds c, e and g. A dash stands for a move that returns false. */
    @ParameterizedTest
    @CsvSource({
        "next next next next next previous, ceg--g",
        "previous previous previous previous previous next, gec--c",
        "last next first previous, g-c-",
        "seek:a seek:c seek:d seek:g seek:h next previous, cceg--g",
        "floor:z floor:g floor:f floor:c floor:b previous next, ggec--c",
        "seek:e previous next next previous floor:e next, ecegeeg"
    })
    void movesNeverLeaveTheRange(String moves, String expected) {
        StringBuilder visited = new StringBuilder();
        try (Cursor cursor = db.cursor(range("b", "i"))) {
            for (String move : moves.split(" ")) {
                visited.append(move(cursor, move.split(":")) ? text(cursor.key()) : "-");
            }
        }
        assertThat(visited).hasToString(expected);
    }

    private static boolean move(Cursor cursor, String[] words) {
        return switch (words[0]) {
            case "first" -> cursor.first();
            case "last" -> cursor.last();
            case "next" -> cursor.next();
            case "previous" -> cursor.previous();
            case "seek" -> cursor.seek(bytes(words[1]));
            default -> cursor.seekFloor(bytes(words[1]));
        };
    }

    @Test
    void thereIsNoKeyOrValueOffAnEntry() {
        try (Cursor cursor = db.cursor(range("b", "c"))) {
            assertThatIllegalStateException().isThrownBy(cursor::key);
            assertThat(cursor.next()).isFalse();
            assertThatIllegalStateException().isThrownBy(cursor::value);
        }
    }

    @Test
    void rangesHoldTheirStartAndNotTheirEnd() {
        assertThat(keysOf(db, range("c", "g"))).containsExactly("c", "e");
        assertThat(keysOf(db, range("c", "c"))).isEmpty();
        assertThat(keysOf(db, KeyRange.from(bytes("g")))).containsExactly("g", "i");
        assertThat(keysOf(db, KeyRange.before(bytes("c")))).containsExactly("a");
        assertThat(keysOf(db, KeyRange.before(new byte[0]))).isEmpty();
        assertThat(keysOf(db, KeyRange.prefix(bytes("e")))).containsExactly("e");
        assertThat(KeyRange.prefix(new byte[0])).isEqualTo(KeyRange.all()).hasSameHashCodeAs(KeyRange.all());
    }

    @Test
    void afterResumesAPage() {
        db.put(bytes("c\0"), bytes(""));

        assertThat(keysOf(db, range("c", "g").after(bytes("c")))).containsExactly("c\0", "e");
        assertThat(keysOf(db, range("e", "g").after(bytes("a")))).containsExactly("e");
        assertThat(keysOf(db, range("c", "g").after(bytes("h")))).isEmpty();
    }

    @Test
    void rangeCopiesItsBounds() {
        byte[] bound = bytes("c");
        KeyRange range = KeyRange.before(bound);
        bound[0] = 'z';

        assertThat(keysOf(db, range)).containsExactly("a");
    }

    @Test
    void viewIsFixedWhenTheCursorIsOpenedAndOutlivesItsSnapshot() {
        Snapshot snapshot = db.snapshot();
        List<Cursor> cursors = List.of(db.cursor(KeyRange.all()), snapshot.cursor(KeyRange.all()));
        snapshot.close();
        db.deleteRange(KeyRange.all());
        db.put(bytes("z"), bytes("z"));
        db.compact();

        assertThat(cursors).allSatisfy(cursor -> {
            assertThat(cursor.last()).isTrue();
            assertThat(text(cursor.value())).isEqualTo("i");
        });
    }
}
