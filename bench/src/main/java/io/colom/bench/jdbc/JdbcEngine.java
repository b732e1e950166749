package io.colom.bench.jdbc;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Locale;

/** The engines, each with 256 MiB of memory, and with commits that survive the death of the process but no more. */
public enum JdbcEngine {
    COLOM("jdbc:colom:%s?durability=process&memoryBudget=256m", "BIGINT"),

    /** It never syncs, takes its lock once, and has no mutex (the flag 0x8000). An INTEGER key is its rows' own. */
    SQLITE(
            "jdbc:sqlite:%s?journal_mode=WAL&synchronous=OFF&locking_mode=EXCLUSIVE&cache_size=-262144"
                    + "&mmap_size=1073741824&open_mode=32774&jdbc.get_generated_keys=false",
            "INTEGER"),

    /** By default it would write a commit only half a second later. */
    H2("jdbc:h2:%s;WRITE_DELAY=0;CACHE_SIZE=262144;MAX_COMPACT_TIME=0", "BIGINT");

    private final String url;

    /** The type of a key of 64 bits. */
    final String keyType;

    JdbcEngine(String url, String keyType) {
        this.url = url;
        this.keyType = keyType;
    }

    Connection connect(Path place) throws SQLException {
        return DriverManager.getConnection(
                url.replace("%s", place.toAbsolutePath().toString()));
    }

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
