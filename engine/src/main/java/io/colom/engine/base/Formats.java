package io.colom.engine.base;

import io.colom.run.RunFormat;
import io.colom.sstable.SstableFormat;
import io.colom.vest.VestFormat;
import java.util.List;

/** The run formats that this release reads. A new one is registered here. */
public final class Formats {
    public static final RunFormat SSTABLE = SstableFormat.INSTANCE;
    public static final RunFormat VEST = VestFormat.INSTANCE;
    public static final List<RunFormat> ALL = List.of(SSTABLE, VEST);

    private Formats() {}

    public static RunFormat named(String name) {
        return ALL.stream()
                .filter(format -> format.name().equals(name))
                .findFirst()
                .orElseThrow();
    }
}
