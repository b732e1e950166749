package io.colom.run;

/**
 * What a manifest knows of a run file: enough to find it, and to tell that it is the same file.
 *
 * @param runSequence if not zero, the sequence number of everything in the file, whatever the file says; so a file can
 *     be written before its place in history is known
 */
public record FileId(long number, long sizeBytes, int fingerprint, long runSequence) {}
