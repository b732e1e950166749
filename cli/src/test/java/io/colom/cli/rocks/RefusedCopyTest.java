package io.colom.cli.rocks;

import static io.colom.testkit.command.Outcome.colom;
import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.noise;
import static io.colom.testkit.store.Data.numbered;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.Colom;
import io.colom.cli.Main;
import io.colom.cli.folder.Staging;
import io.colom.cli.input.Progress;
import io.colom.testkit.ChildJvm;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rocksdb.DbPath;
import org.rocksdb.PlainTableConfig;

/** What cannot be copied faithfully is refused, and leaves no store. */
class RefusedCopyTest extends RocksFixture {
    @ParameterizedTest
    @ValueSource(strings = {"Mine", "{id=Mine;x=1;}", "{id=TtlMergeOperator;user_operator=Mine;}"})
    void mergeOperatorOfTheApplication(String recorded) throws Exception {
        write(_ -> {}, RocksFixture::putOne);
        editNewest("OPTIONS", text -> text.replace("merge_operator=nullptr", "merge_operator=" + recorded));

        assertRefused("the merge operator Mine");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void operandsWhoseOperatorIsNotRecorded(boolean flushed) throws Exception {
        write(options -> options.setMergeOperatorName("max"), db -> {
            db.merge(bytes("k"), bytes("v"));
            if (flushed) {
                flush(db);
            }
        });
        editNewest("OPTIONS", text -> text.replace("MaxOperator", "nullptr"));

        assertRefused("merge_operator");
    }

    @Test
    void anotherTableFormat() throws Exception {
        write(
                options -> options.setTableFormatConfig(new PlainTableConfig()).useFixedLengthPrefixExtractor(1),
                RocksFixture::putOne);

        assertRefused("in the format PlainTable");
    }

    @ParameterizedTest
    @CsvSource({"\u00ff, 1, named ff in hexadecimal", "n, 256, 1 to 255 characters"})
    void nameThatNoKeyspaceCanHave(String character, int length, String message) throws Exception {
        write(_ -> {}, db -> createFamily(db, bytes(character.repeat(length))));

        assertRefused(message);
    }

    @Test
    void keyThatIsTooLongAfterAFamilyThatWasCopied() throws Exception {
        write(_ -> {}, db -> {
            putOne(db);
            db.put(createFamily(db, bytes("later")), new byte[(64 << 10) + 1], bytes("v"));
        });

        assertRefused("'later': a key may have at most 64 KiB");
    }

    @ParameterizedTest
    @ValueSource(strings = {".sst", ".blob", ".log", "MANIFEST", "CURRENT"})
    void damagedFile(String name) throws Exception {
        writeEveryKindOfFile();
        editNewest(name, text -> text.substring(0, text.length() / 4) + "??" + text.substring(text.length() / 4 + 2));

        assertRefused("cannot read");
    }

    @ParameterizedTest
    @CsvSource({
        ".sst, cannot read",
        ".blob, cannot read",
        "MANIFEST, cannot read",
        "OPTIONS, no OPTIONS file",
        "CURRENT, no RocksDB database"
    })
    void missingFile(String name, String message) throws Exception {
        writeEveryKindOfFile();
        for (Path file : files(name)) {
            Files.delete(file);
        }

        assertRefused(message);
    }

    private void writeEveryKindOfFile() throws Exception {
        write(options -> options.setEnableBlobFiles(true).setMinBlobSize(100), db -> {
            for (int i = 0; i < 400; i++) {
                db.put(numbered("k", i), noise(i, 90 + i % 20));
                if (i == 200) {
                    flush(db);
                }
            }
        });
    }

    @Test
    void filesInOtherFolders() throws Exception {
        write(options -> options.setDbPaths(List.of(new DbPath(dir.resolve("elsewhere"), 1 << 20))), db -> {
            putOne(db);
            flush(db);
        });

        assertRefused("cannot read");
    }

    @Test
    void optionsThatAreCutShort() throws Exception {
        write(_ -> {}, RocksFixture::putOne);
        editNewest("OPTIONS", text -> text.substring(0, text.indexOf("[CFOptions") + 40));

        assertRefused("lacks its options");
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "there the lock file cannot be opened at all")
    void databaseThatIsOpen() throws Exception {
        write(_ -> {}, _ -> {
            Process copy = ChildJvm.start(Main.class, "from-rocksdb", source.toString(), target.toString());
            assertThat(ChildJvm.output(copy)).contains("is open in another process");
            assertThat(copy.waitFor()).isOne();
        });
    }

    @Test
    void targetThatIsInTheWayOrInTheSource() throws Exception {
        write(_ -> {}, RocksFixture::putOne);
        colom("put", target, "mine", "v").printed("");

        run().refused(1, "empty or absent");
        run("--dry-run").refused(1, "empty or absent");
        colom("scan", target).printed("mine\tv\n");
        target = target.resolve("MANIFEST");
        run().refused(1, "empty or absent");
        target = dir.resolve("absent").resolve("..").resolve("rocks").resolve("inner");
        run().refused(1, "outside it");
    }

    @Test
    void copyThatWasInterruptedDoesNotOpen() throws Exception {
        write(_ -> {}, RocksFixture::putOne);
        try (RocksSource rocks = RocksSource.open(source, Choices.NONE);
                Staging staging = new Staging(target, source)) {
            new Copier(rocks, new Progress(_ -> {})).copy(staging.folder());

            colom("put", target, "k", "v").refused(1, "unfinished-copy");
            colom("from-rocksdb", source, target).refused(1, "was interrupted");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "k, other, , at the key 6b",
        "k, , , at the key 6b",
        "k, v, P1D, at the key 6b",
        "z, extra, , has 2 entries"
    })
    void copyThatDiffersFailsItsVerification(String key, String value, Duration timeToLive, String message)
            throws Exception {
        write(_ -> {}, RocksFixture::putOne);
        try (RocksSource rocks = RocksSource.open(source, Choices.NONE)) {
            Copier copier = new Copier(rocks, new Progress(_ -> {}));
            copier.copy(target);
            try (Colom db = Colom.open(target)) {
                db.keyspace("default").setTimeToLive(timeToLive);
                if (value == null) {
                    db.delete(bytes(key));
                } else {
                    db.put(bytes(key), bytes(value));
                }
            }

            assertThatThrownBy(() -> copier.verify(target)).hasMessageContainingAll("the copy differs", message);
        }
    }
}
