package io.colom.query.source;

import java.util.List;

/** The unit of a scan's parallel work: some thousand neighbouring rows of one sorted run. Immutable. */
public interface Split {
    /** The pieces, in key order, that result from cutting this split before each of some of its keys, which ascend. */
    List<Split> cutAt(List<byte[]> keys);
}
