package io.colom.vest;

import io.colom.run.Entry;

/** Reads the keys and values of sections of one form, opaque or split into columns. For one thread. */
sealed interface SectionContents permits OpaqueContents, SplitContents {
    /** Starts on a section, or starts afresh after a jump within it. */
    void bind(Section section);

    /** The index of a section's first key that is at least {@code bound}, or its size. */
    int lowerBound(Section section, byte[] bound);

    void readKey(int index, Entry entry);

    int valueLength(int index);

    void copyValue(int index, byte[] target, int at);
}
