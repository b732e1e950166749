package io.colom.sql;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.Internals;
import io.colom.Options;
import io.colom.table.Aim;
import io.colom.table.Encoding;
import io.colom.table.Row;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.store.Results;
import io.colom.testkit.store.StoreFixture;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** CREATE, ALTER and DROP, and the statements that describe what they have made. */
class DefinitionsTest extends StatementFixture {
    @BeforeEach
    void createTable() {
        run("""
                CREATE TABLE t (
                    at TIMESTAMP, id SMALLINT NOT NULL,
                    name CHARACTER VARYING(9) NOT NULL DEFAULT 'n/a' USING COMPRESSION mop,
                    price DECIMAL(9,2), PRIMARY KEY (id, at), CONSTRAINT one_name UNIQUE (name, price)
                ) WITH (retention = INTERVAL 7 DAY, aim = size);
                INSERT INTO t VALUES (now(), 1, 'a', 2), (now() - INTERVAL 8 DAY, 2, 'b', 3)""");
    }

    @Test
    void tableIsTheOneThatJavaWouldMake() {
        Table table = db.table(
                "t",
                Schema.builder()
                        .key("at", Type.TIMESTAMP)
                        .key("id", Type.INT)
                        .keyOrder("id", "at")
                        .column("name", Type.STRING)
                        .notNull("name")
                        .pin("name", Encoding.MOP)
                        .column("price", Type.decimal(9, 2))
                        .aim(Aim.SIZE)
                        .build());

        assertThat(table.retention()).isEqualTo(Duration.ofDays(7));
        assertThat(table.indexes()).hasToString("[unique one_name (name, price)]");
        assertThat(text("SELECT id FROM t")).isEqualTo("[1]");
    }

    @Test
    void descriptionsOutlastReopening() {
        run("CREATE VIEW V (k) AS SELECT id, price * 2 AS twice FROM t;");
        db = store.reopen();
        connection = Sql.connect(db);

        assertThat(text("SHOW TABLES")).isEqualTo("[V] [t]");
        assertThat(text("DESCRIBE T"))
                .isEqualTo("[at, TIMESTAMP, NO, PRI, null, null] [id, INTEGER, NO, PRI, null, null]"
                        + " [name, VARCHAR, NO, UNI, 'n/a', null] [price, DECIMAL(9,2), YES, UNI, null, null]");
        assertThat(rows("DESCRIBE v")).extracting(row -> row.get("column_name")).containsExactly("k", "twice");
        assertThat(text("DESCRIBE SELECT 1 AS one")).isEqualTo("[one, INTEGER, YES, null, null, null]");
        TableInfo table = connection.tables().getLast();
        assertThat(table.primaryKey()).containsExactly("id", "at");
        assertThat(table.defaultOf("NAME")).isEqualTo("'n/a'");
        run("DROP TABLE t");
        assertThat(connection.tables().getFirst().columns()).isEmpty();
        run(table.sql());
        assertThat(connection.tables().getLast().sql()).isEqualTo(table.sql());
        assertThat(connection.tables().getFirst().columns()).hasSize(2);
    }

    @Test
    void tableIsMadeOfAQueryWholeOrNotAtAll() {
        assertFails("CREATE TABLE c AS SELECT 9223372036854775800 + range FROM range(9)", "22000", "overflow");
        assertThat(run(
                        "CREATE TABLE c AS SELECT id, sum(price) AS id, sum(id) AS _row, ? AS s FROM t GROUP BY t.id",
                        "x"))
                .isEqualTo(1);

        assertThat(connection.tables().getFirst().columns())
                .hasToString("[id INT, id_1 DECIMAL(18,2), _row LONG, s STRING]");
        assertThat(run("CREATE TABLE IF NOT EXISTS C AS SELECT 1")).isZero();
        assertThat(text("SELECT * FROM c")).isEqualTo("[1, 2.00, 1, x]");
    }

    @Test
    void viewsNestAndSeeNoTableOfTheQueryAroundThem() {
        run("CREATE VIEW a AS SELECT id FROM t; CREATE VIEW b AS SELECT x.id + y.id AS n FROM a x, a y");

        assertThat(text("WITH t AS (SELECT 9 AS id), a AS (SELECT 5 AS id) SELECT n, id FROM b, a"))
                .isEqualTo("[2, 5]");
        assertFails("CREATE OR REPLACE VIEW a AS SELECT n AS id FROM b", "42000", "defined by itself");
        run("CREATE OR REPLACE VIEW A AS SELECT 3 AS id");
        assertThat(Results.of(Sql.query(db, "SELECT * FROM b"))).containsExactly(Row.of(6));
        run("DROP VIEW a; DROP VIEW IF EXISTS a");
        assertFails("SELECT * FROM b", "42S02", "no table 'a'");
    }

    @Test
    void preparedStatementsFollowAlterations() {
        run("CREATE TABLE p (a INT PRIMARY KEY, b INT NOT NULL, c INT); INSERT INTO p VALUES (1, 2, 3)");
        SqlStatement select = connection.prepare("SELECT * FROM p WHERE a = ?");
        SqlStatement insert = connection.prepare("INSERT INTO p (a, b) VALUES (?, ?)");
        insert.execute(2, 2);
        assertThat(Results.of(select.query(1))).containsExactly(Row.of(1, 2, 3));

        run("""
                ALTER TABLE p DROP COLUMN c; ALTER TABLE p ADD COLUMN d TEXT; ALTER TABLE p ADD IF NOT EXISTS d INT;
                ALTER TABLE p RENAME d TO e; ALTER TABLE p ALTER e SET DEFAULT 'new';
                ALTER TABLE p ALTER b DROP NOT NULL;
                ALTER TABLE IF EXISTS q DROP c""");
        insert.execute(3, null);

        assertThat(Results.of(select.query(3))).containsExactly(Row.of(3, null, "new"));
        assertThat(select.columns()).hasToString("[a INT, b INT, e STRING]");
    }

    @Test
    void addedColumnHasItsDefaultInEveryRow() {
        assertFails("ALTER TABLE t ADD n INT DEFAULT 'x'", "22000", "column 'n'");
        assertFails("ALTER TABLE t ADD name INT DEFAULT 1", "42000", "already");
        run("ALTER TABLE t ADD n INT DEFAULT 6 * 7; INSERT INTO t (at, id) VALUES (now(), 5)");

        assertThat(text("SELECT id, name, n FROM t")).isEqualTo("[1, a, 42] [5, n/a, 42]");
    }

    @Test
    void repairKeepsViewsAndIndexesUnlessTheManifestIsLost() throws IOException {
        run("CREATE VIEW v AS SELECT name FROM t");
        store.close();
        Options options = Internals.optionsOn(store.fs()).build();
        Colom.repair(StoreFixture.FOLDER, MemoryFileSystem.folder("whole"), options);
        store.fs().delete(StoreFixture.FOLDER.resolve("MANIFEST"));
        Colom.repair(StoreFixture.FOLDER, MemoryFileSystem.folder("bare"), options);

        try (Colom whole = Colom.open(MemoryFileSystem.folder("whole"), options);
                Colom bare = Colom.open(MemoryFileSystem.folder("bare"), options)) {
            assertThat(Results.of(Sql.query(whole, "SELECT * FROM v"))).containsExactly(Row.of("a"));
            assertThat(whole.table("t").indexes()).hasToString("[unique one_name (name, price)]");
            assertThat(bare.keyspaces()).containsExactly("default");
            assertThat(bare.table("t").schema()).isEqualTo(whole.table("t").schema());
        }
    }

    @Test
    void retentionIsChangedAndCleared() {
        run("ALTER TABLE t SET (retention = ?, retention_column = at)", Duration.ofHours(1));
        assertThat(db.table("t").retention()).isEqualTo(Duration.ofHours(1));
        run("ALTER TABLE t RESET (retention)");
        assertThat(db.table("t").retention()).isNull();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            CREATE TABLE T (a INT)                                 | 42S01 | a table 'T' already
            CREATE VIEW t AS SELECT 1                              | 42S01 | already
            CREATE INDEX one_name ON t (id)                        | 42S01 | an index
            CREATE TABLE u (a INT, A INT)                          | 42000 | column 'a' already
            CREATE TABLE u (a INT PRIMARY KEY, b INT PRIMARY KEY)  | 42000 | only one primary key
            CREATE TABLE u (a INT, PRIMARY KEY (b))                | 42000 | no column 'b'
            CREATE TABLE u (a INT, UNIQUE (b))                     | 42000 | no column 'b'
            CREATE TABLE u (a DOUBLE PRIMARY KEY)                  | 42000 | cannot be a DOUBLE
            CREATE TABLE u (a INT DEFAULT 'x')                     | 22000 | column 'a'
            CREATE TABLE u (a INT DEFAULT b)                       | 42000 | no column 'b'
            CREATE TABLE u (a INT) WITH (retention = '1 day')      | 42000 | timestamp column
            CREATE TABLE u (a INT) WITH (fill = 1)                 | 42000 | no option 'fill'
            CREATE TABLE u (a DECIMAL(30,2))                       | 0A000 | more than 18 digits
            CREATE TABLE u (a INT CHECK (a > 0))                   | 0A000 | CHECK
            CREATE TABLE u (a INT REFERENCES t)                    | 0A000 | REFERENCES
            CREATE TEMP TABLE u (a INT)                            | 0A000 | CREATE TEMP
            CREATE TABLE u                                         | 42601 | end of the query
            CREATE VIEW v AS SELECT nope FROM t                    | 42000 | no column 'nope'
            CREATE INDEX i ON t (nope)                             | 42000 | no column 'nope'
            CREATE INDEX i ON t (lower(name))                      | 0A000 | expression
            ALTER TABLE t DROP name                                | 42000 | index 'one_name'
            ALTER TABLE t ADD x INT NOT NULL                       | 0A000 | constraint
            ALTER TABLE t ALTER id DROP NOT NULL                   | 42000 | part of the key
            DROP TABLE u                                           | 42S02 | no table 'u'
            DROP INDEX i                                           | 42S02 | no index 'i'
            DROP VIEW t                                            | 42000 | not a view
            GRANT ALL ON t TO me                                   | 0A000 | 'GRANT'
            """)
    void statementThatFailsChangesNothing(String sql, String state, String words) {
        List<String> before = connection.tables().stream()
                .map(table -> table.sql() + table.indexes())
                .toList();

        assertFails(sql, state, words);

        assertThat(connection.tables())
                .map(table -> table.sql() + table.indexes())
                .isEqualTo(before);
    }

    @Test
    void scriptIsCutOutsideQuotesAndComments() {
        Script script = Script.of("-- a;\nSELECT 'a'';', \";\" /* ; /* ; */ ; */;; /* b */ ; END ;SELECT 'open;");

        assertThat(script.statements()).containsExactly("SELECT 'a'';', \";\" /* ; /* ; */ ; */", "END");
        assertThat(script.rest()).isEqualTo("SELECT 'open;");
        assertThat(Script.of("END; -- done").rest()).isEmpty();
        assertThat(Script.of("END; /* open;").rest()).isEqualTo("/* open;");
    }

    @Test
    void constraintKeepsItsNameOrIsRefused() {
        run("CREATE TABLE one (a INT UNIQUE, b INT, CONSTRAINT one_a_key UNIQUE (b))");
        assertThat(db.table("one").indexes().stream().map(index -> index.name() + index.columns()))
                .containsExactly("one_a_key_1[a]", "one_a_key[b]");

        for (String name : List.of("one_a_key", "ONE_A_KEY", "one", "two", "own")) {
            assertFails(
                    "CREATE TABLE two (a INT CONSTRAINT own UNIQUE, b INT CONSTRAINT " + name + " UNIQUE)",
                    "42S01",
                    "'" + name + "' is taken");
        }
        assertThat(db.tables()).doesNotContain("two");
    }
}
