package io.colom;

import io.colom.engine.base.Formats;
import io.colom.run.RunFormat;
import java.util.List;

/** A layout for the runs of a level. Immutable. Any mix of formats can be read; later releases may add more. */
public final class Format {
    /** Rows in small blocks: cheap to write. */
    public static final Format SSTABLE = new Format(Formats.SSTABLE);

    /** Encoded columns, searched without decoding: quick to read. */
    public static final Format VEST = new Format(Formats.VEST);

    static final List<Format> ALL = List.of(SSTABLE, VEST);

    private final RunFormat runFormat;

    private Format(RunFormat runFormat) {
        this.runFormat = runFormat;
    }

    /** The name of its constant. */
    public String name() {
        return runFormat.name();
    }

    static Format of(RunFormat runFormat) {
        return ALL.stream()
                .filter(format -> format.runFormat.equals(runFormat))
                .findFirst()
                .orElseThrow();
    }

    RunFormat runFormat() {
        return runFormat;
    }

    @Override
    public String toString() {
        return name();
    }
}
