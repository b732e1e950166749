package io.colom.cli.rocks;

import static io.colom.cli.rocks.Family.show;

import io.colom.BulkLoad;
import io.colom.Colom;
import io.colom.Cursor;
import io.colom.KeyRange;
import io.colom.Keyspace;
import io.colom.MergeOperator;
import io.colom.Options;
import io.colom.cli.input.Progress;
import io.colom.records.Keys;
import io.colom.run.Entry;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Loads each column family into the keyspace of its name, and compares the two. */
public final class Copier {
    private final RocksSource source;
    private final Progress progress;

    /**
     * What becomes of one column family.
     *
     * @param entries how many are copied
     * @param expired how many are left out, having outlived their time to live
     * @param differences what the keyspace will do otherwise than the family did
     */
    public record Report(
            String name,
            long entries,
            long expired,
            @Nullable Duration timeToLive,
            List<String> differences) {}

    private static final class Counts {
        long entries;
        long expired;
        long notNumbers;
        String firstNotNumber = "";
    }

    public Copier(RocksSource source, Progress progress) {
        this.source = source;
        this.progress = progress;
    }

    /** Reads all that a copy would, and throws what a copy would throw about the source. */
    public List<Report> survey() throws IOException {
        List<Report> reports = new ArrayList<>();
        for (FamilyReader reader : source.readers()) {
            reports.add(pass(reader, "read", (_, _, _) -> {}));
        }
        return reports;
    }

    /** Makes a store in an empty folder. */
    public void copy(Path folder) throws IOException {
        Options.Builder options = options();
        for (FamilyReader reader : source.readers()) {
            MergeOperator operator = reader.family().counterpart();
            if (operator != null) {
                options.mergeOperator(reader.family().name(), operator);
            }
        }
        try (Colom db = Colom.open(folder, options.build())) {
            for (FamilyReader reader : source.readers()) {
                Keyspace keyspace = db.keyspace(reader.family().name());
                Report report;
                try (BulkLoad load = keyspace.load()) {
                    report = pass(reader, "copied", load::put);
                    load.commit();
                }
                if (report.timeToLive != null) {
                    keyspace.setTimeToLive(report.timeToLive);
                }
            }
        }
    }

    /**
     * Opens a store afresh. Throws unless a get of each of the source's keys gives what RocksDB's get gives, each key
     * expires when RocksDB may first remove it, and there are no other keys.
     */
    public List<Report> verify(Path folder) throws IOException {
        List<Report> reports = new ArrayList<>();
        try (Colom db = Colom.open(folder, options().createIfMissing(false).build())) {
            db.verify();
            for (FamilyReader reader : source.readers()) {
                reports.add(verify(reader, db.keyspace(reader.family().name())));
            }
        }
        return reports;
    }

    private Report verify(FamilyReader reader, Keyspace copy) throws IOException {
        Report report = pass(reader, "verified", (key, value, expiry) -> {
            byte[] theirs = reader.canGet() ? reader.get(key) : value;
            Instant copied = copy.expiry(key);
            if (copied == null || !reader.isSameExpiry(copied, expiry) || !Arrays.equals(theirs, copy.get(key))) {
                throw reader.family().refusal("the copy differs at " + show(key));
            }
        });
        long entries = 0;
        try (Cursor cursor = copy.cursor(KeyRange.all())) {
            while (cursor.next()) {
                entries++;
            }
        }
        if (entries != report.entries) {
            throw reader.family().refusal("the copy differs: it has " + entries + " entries, not " + report.entries);
        }
        return report;
    }

    /** The store's clock stands still, so that nothing expires between the copy and its verification. */
    private Options.Builder options() {
        return Options.builder().clock(InstantSource.fixed(source.opened()));
    }

    /** Hands over the entries that have not expired. */
    private Report pass(FamilyReader reader, String done, FamilyReader.Visitor visitor) throws IOException {
        Family family = reader.family();
        Counts counts = new Counts();
        reader.read((key, value, expiry) -> {
            if (!expiry.isAfter(source.opened())) {
                counts.expired++;
                return;
            }
            if (key.length > Keys.MAX_BYTES || value.length > Entry.MAX_VALUE_BYTES) {
                throw family.refusal("a key may have at most 64 KiB and a value 256 MiB, but " + show(key) + " has "
                        + key.length + " bytes and its value " + value.length);
            }
            if (family.adds() && value.length != Long.BYTES && counts.notNumbers++ == 0) {
                counts.firstNotNumber = show(key);
            }
            visitor.visit(key, value, expiry);
            if (++counts.entries % 1024 == 0) {
                progress.update(() -> done + " " + counts.entries + " entries of '" + family.name() + "'");
            }
        });
        List<String> differences = new ArrayList<>(family.differences());
        if (counts.notNumbers > 0) {
            differences.add("values that have not 8 bytes: " + counts.notNumbers + ", the first at "
                    + counts.firstNotNumber + ". RocksDB would add to such a value as to zero; here a merge makes "
                    + "its reads throw, so overwrite or delete it first");
        }
        if (reader.hasOperandsThatAge()) {
            differences.add("a value that operands have made expires whole with the newest of them, not file by file");
        }
        return new Report(
                family.name(), counts.entries, counts.expired, family.ageing().timeToLive(), differences);
    }
}
