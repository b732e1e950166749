package io.colom.query.source;

import java.util.List;

/** The unit of a scan's parallel work: some thousand neighbouring rows of one sorted run. Immutable. */
public interface Split {
    /** Cuts this split before each of the given keys, which are its own and ascend. Gives the pieces in key order. */
    List<Split> cutAt(List<byte[]> keys);
}
