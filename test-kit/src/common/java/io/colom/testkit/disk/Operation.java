package io.colom.testkit.disk;

import java.util.EnumSet;

/** The calls of the file system seam that can fail. */
public enum Operation {
    CREATE,
    OPEN,
    MAP,
    LIST,
    CREATE_FOLDER,
    DELETE,
    RENAME,
    LINK,
    SYNC_FOLDER,
    LOCK,
    SIZE,
    READ,
    APPEND,
    SYNC,
    REWIND,
    TRUNCATE,
    CLOSE;

    /** Whether a crash just after it can leave another disk than a crash just before. */
    public boolean changesDisk() {
        return !EnumSet.of(OPEN, MAP, LIST, SIZE, READ, REWIND, CLOSE).contains(this);
    }
}
