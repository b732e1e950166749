package io.colom.run.fs;

/** How near the process is to its limit on mapped files. */
public enum MappingRoom {
    AMPLE,

    /** Small files are copied into memory instead of mapped, which keeps the last mappings for large files and logs. */
    SCARCE,

    /** What is left is only enough for the flushes and compactions that are already owed. */
    EXHAUSTED
}
