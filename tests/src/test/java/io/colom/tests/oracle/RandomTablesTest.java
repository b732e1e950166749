package io.colom.tests.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.Format;
import io.colom.FormatPolicy;
import io.colom.LevelStats;
import io.colom.Snapshot;
import io.colom.sql.Sql;
import io.colom.table.Column;
import io.colom.testkit.HangGuard;
import io.colom.testkit.Seeds;
import io.colom.testkit.store.StoreFixture;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Random queries of a random table give DuckDB's answers, at each stage of that table's life. */
@HangGuard
class RandomTablesTest {
    private static final int ROW_NUMBERS = 14_000;
    private static final int NEW_QUERIES = 22;
    private static final int REPEATED_QUERIES = 6;

    private record Past(Snapshot snapshot, Contents contents) {}

    @AutoClose
    private final StoreFixture store = new StoreFixture();

    @AutoClose
    private final Referee referee = new Referee();

    private final List<Past> pasts = new ArrayList<>();
    private final List<Question> earlier = new ArrayList<>();
    private Dice dice;
    private Colom db;
    private RandomTable table;
    private Mirror mirror;
    private String stage = "loading";

    RandomTablesTest() throws SQLException {}

    static Stream<Arguments> tables() {
        return Seeds.all()
                .boxed()
                .flatMap(seed -> Stream.of(RandomTable.Key.values()).map(key -> Arguments.of(seed, key)));
    }

    @ParameterizedTest
    @MethodSource("tables")
    void answersAreDuckDbs(long seed, RandomTable.Key key) throws SQLException {
        long turn = seed + key.ordinal();
        int threads = turn % 2 == 0 ? 1 : 4;
        Format top = turn % 3 == 0 ? Format.VEST : Format.SSTABLE;
        dice = new Dice(seed * RandomTable.Key.values().length + key.ordinal());
        db = store.open(options -> options.formats(FormatPolicy.perLevel(top, Format.VEST))
                .tieredLevels(6)
                .queryThreads(threads));
        table = new RandomTable(key, dice);
        db.table("t", table.firstSchema());
        mirror = new Mirror(db, List.of());
        try {
            live(top);
            referee.assertMostWereCompared();
        } catch (AssertionError | RuntimeException e) {
            throw Seeds.failure(seed, stage + ", " + threads + " threads, " + mirror.schema(), e);
        }
    }

    private void live(Format top) throws SQLException {
        mirror.load(rows(IntStream.range(0, ROW_NUMBERS).filter(_ -> dice.chance(95))));
        db.compact();
        ask("one run");

        remember();
        int first = dice.nextInt(ROW_NUMBERS / 2);
        int percent = dice.pick(List.of(1, 30, 100));
        mirror.load(rows(IntStream.range(first, first + ROW_NUMBERS / 3).filter(_ -> dice.chance(percent))));
        write(300);
        db.flush();
        ask("three runs");

        write(200);
        remember();
        write(50);
        assertSpread(top);
        ask("runs and a memtable");

        write(dice.nextInt(1, 10));
        ask("a few more writes");

        changeSchema();
        write(1500);
        remember();
        db.flush();
        write(100);
        ask("another schema");
        askThePast();

        db.compact();
        ask("compacted under snapshots");
        askThePast();
        pasts.forEach(past -> past.snapshot.close());
    }

    private void assertSpread(Format top) {
        List<LevelStats> levels = db.stats().levels();
        assertThat(db.stats().memtableBytes()).isPositive();
        assertThat(levels.getFirst().formats()).containsExactly(top);
        assertThat(levels.stream().skip(1).filter(level -> level.formats().contains(Format.VEST)))
                .hasSizeGreaterThan(1);
    }

    private List<List<Object>> rows(IntStream numbers) {
        return numbers.mapToObj(number -> table.row(mirror.schema(), number)).toList();
    }

    /** Either all over the table, or in one part of it so that other sections have nothing hidden. */
    private void write(int count) {
        int span = dice.chance(50) ? ROW_NUMBERS + 500 : 2000;
        int first = dice.nextInt(ROW_NUMBERS + 501 - span);
        for (List<Object> row : rows(dice.ints(count, first, first + span))) {
            if (dice.chance(75)) {
                mirror.put(row);
            } else {
                mirror.delete(mirror.keyOf(row));
            }
            if (dice.nextInt(count) == 0) {
                List<List<Object>> present = mirror.contents().rows();
                int length = dice.nextInt(1, present.size() / dice.pick(List.of(3, 30, 300)) + 2);
                int from = dice.nextInt(present.size() - length);
                mirror.deleteRange(mirror.keyOf(present.get(from)), mirror.keyOf(present.get(from + length)));
            }
        }
    }

    private void changeSchema() {
        Column dropped = dice.pick(mirror.schema().columns().stream()
                .filter(column -> !column.isKey())
                .toList());
        mirror.dropColumn(dropped);
        mirror.addColumn(dropped.name(), dropped.type());
        mirror.addColumn("added", dice.pick(RandomTable.TYPES));
        Column renamed = dice.pick(mirror.schema().columns());
        mirror.renameColumn(renamed, "new name");
        table.rename(renamed.name(), "new name");
        earlier.clear();
    }

    private void remember() {
        pasts.add(new Past(db.snapshot(), mirror.contents()));
    }

    /** Some queries are asked again, since what the store cached for them may be out of date now. */
    private void ask(String newStage) throws SQLException {
        stage = newStage;
        Contents contents = mirror.contents();
        referee.duck().load(contents);
        List<Question> questions = new ArrayList<>(earlier);
        Stream.generate(() -> RandomQuery.of(contents, dice)).limit(NEW_QUERIES).forEach(questions::add);
        questions.forEach(question -> referee.check(question, (sql, parameters) -> Sql.query(db, sql, parameters)));
        earlier.clear();
        earlier.addAll(questions.subList(questions.size() - REPEATED_QUERIES, questions.size()));
    }

    private void askThePast() throws SQLException {
        for (Past past : pasts) {
            stage = "snapshot " + pasts.indexOf(past);
            referee.duck().load(past.contents);
            for (int i = 0; i < REPEATED_QUERIES; i++) {
                referee.check(
                        RandomQuery.of(past.contents, dice),
                        (sql, parameters) -> Sql.query(db, past.snapshot, sql, parameters));
            }
        }
    }
}
