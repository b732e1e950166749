package io.colom;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.contents;
import static io.colom.testkit.store.Data.fill;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.table.Row;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import io.colom.testkit.HangGuard;
import io.colom.testkit.Task;
import io.colom.testkit.store.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A clock that is far ahead for a moment hides entries, but costs none. */
@HangGuard
class ClockJumpTest {
    private static final Duration YEAR = Duration.ofDays(365);
    private static final Duration DAY = Duration.ofDays(1);

    @TempDir
    Path folder;

    private volatile Duration lead = Duration.ZERO;

    @Test
    void flushesMergesAndReopeningsDuringAJumpRemoveNothing() {
        try (Colom db = open()) {
            Table table =
                    db.table("t", Schema.builder().key("time", Type.TIMESTAMP).build());
            table.setRetention("time", DAY.multipliedBy(90));
            for (int i = 0; i < 4; i++) {
                db.flush();
                table.put(Row.of(Instant.ofEpochSecond(Instant.now().getEpochSecond() - 60 * i)));
                db.put(bytes("a" + i), bytes("v"), DAY);
                db.put(bytes("z" + i), bytes("v"), DAY);
            }
            lead = YEAR;
            assertThat(contents(db)).isEmpty();
            db.flush();
            Task.waitUntil(() -> db.stats().levels().getFirst().files() < 4);
        }
        for (int opening = 0; opening < 5; opening++) {
            try (Colom db = open()) {
                db.delete(bytes("m"));
            }
        }

        lead = Duration.ZERO;

        try (Colom db = open()) {
            assertThat(contents(db)).hasSize(8);
            assertThat(Results.of(db.table("t").query())).hasSize(4);
        }
    }

    @Test
    void callsThatAskForNoRemovalRemoveNothingDuringAJump() {
        try (Colom db = open()) {
            Table table =
                    db.table("t", Schema.builder().key("time", Type.TIMESTAMP).build());
            table.setRetention("time", DAY.multipliedBy(90));
            table.put(Row.of(Instant.ofEpochSecond(Instant.now().getEpochSecond())));
            db.put(bytes("k"), bytes("v"), DAY);
            db.flush();

            lead = YEAR;
            db.awaitMerges();
            table.setRetention("time", DAY.multipliedBy(180));
            table.clearRetention();
            lead = Duration.ZERO;

            assertThat(contents(db)).containsOnlyKeys("k");
            assertThat(Results.of(table.query())).hasSize(1);
        }
    }

    @Test
    void compactTakesTheClockAtItsWordButNotItsNextJump() {
        try (Colom db = open()) {
            db.put(bytes("asked"), bytes("v"), DAY);
            lead = YEAR;
            db.compact();
            lead = Duration.ZERO;
            db.put(bytes("flushed"), bytes("v"), DAY);
            db.flush();
            db.put(bytes("unasked"), bytes("v"), DAY);
            lead = YEAR;
            db.flush();
            lead = Duration.ZERO;

            assertThat(contents(db)).containsOnlyKeys("flushed", "unasked");
        }
    }

    @Test
    void briefOpeningRemovesWhatHadExpiredWhenTheStoreLastChanged() throws IOException {
        lead = DAY.multipliedBy(-3);
        try (Colom db = open()) {
            db.keyspace("default").setTimeToLive(DAY);
            fill(db, "k", 100, 10);
        }
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.toList()) {
                Files.setLastModifiedTime(file, FileTime.from(Instant.now().minus(DAY)));
            }
        }

        lead = YEAR;

        try (Colom db = open()) {
            Task.waitUntil(() ->
                    db.stats().levels().stream().mapToLong(LevelStats::entries).sum() == 0);
        }
    }

    private Colom open() {
        return Colom.open(
                folder, Options.builder().clock(() -> Instant.now().plus(lead)).build());
    }
}
