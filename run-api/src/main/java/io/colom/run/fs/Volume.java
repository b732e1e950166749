package io.colom.run.fs;

/** A disk, or a part of one, whose space its folders share. Two are equal if they are the same volume. Thread-safe. */
public interface Volume {
    /** A volume whose free space cannot be told, and which counts as endless. */
    Volume UNKNOWN = () -> Long.MAX_VALUE / 2;

    /** How many more bytes this process may write to the volume. */
    long usableBytes();
}
