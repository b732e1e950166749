package io.colom.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.colom.codecs.ByteScanner;
import io.colom.codecs.ByteSink;
import io.colom.codecs.MalformedDataException;
import io.colom.records.Layout;
import org.jspecify.annotations.Nullable;

/**
 * What a run file holds, and where. It is stored as the two bounds and then the other components in order, numbers as
 * varints.
 *
 * @param start no key or deleted range of the file is less than this
 * @param end all its keys are less than this, and no deleted range passes it
 * @param tombstones how many of the entries are deletions
 * @param olderVersions how many of the entries are not the newest of their key
 * @param deletedRanges how many range deletions there are
 * @param greatestSequence among entries and range deletions
 */
@SuppressWarnings("ArrayRecordComponent") // Summaries are never compared, and their bounds never change.
public record Summary(
        byte[] start,
        byte[] end,
        long entries,
        long tombstones,
        long olderVersions,
        int deletedRanges,
        long greatestSequence,
        int blocks,
        long indexOffset,
        int filterKind,
        long filterOffset,
        long deletionsOffset,
        Owner owner) {
    public @Nullable Layout layout() {
        return owner.layout();
    }

    void encode(ByteSink out) {
        Keys.putBound(start, out);
        Keys.putBound(end, out);
        out.putVarint(entries).putVarint(tombstones).putVarint(olderVersions).putVarint(deletedRanges);
        out.putVarint(greatestSequence).putVarint(blocks).putVarint(indexOffset);
        out.putVarint(filterKind).putVarint(filterOffset).putVarint(deletionsOffset);
        out.putString(owner.name().getBytes(UTF_8));
        if (owner.layout() != null) {
            owner.layout().encode(out);
        }
    }

    static Summary decode(ByteScanner in) {
        Summary summary = new Summary(
                Keys.getBound(in),
                Keys.getBound(in),
                in.getVarint(),
                in.getVarint(),
                in.getVarint(),
                in.getCount(Integer.MAX_VALUE),
                in.getVarint(),
                in.getCount(in.position()),
                in.getVarint(),
                in.getCount(Integer.MAX_VALUE),
                in.getVarint(),
                in.getVarint(),
                new Owner(new String(in.getString(), UTF_8), in.remaining() == 0 ? null : Layout.decode(in)));
        if (Keys.compare(summary.start, summary.end) >= 0
                || Keys.compare(summary.end, Keys.END) > 0
                || (summary.entries | summary.tombstones | summary.olderVersions | summary.greatestSequence) < 0) {
            throw new MalformedDataException("the summary has impossible bounds, or a negative count");
        }
        return summary;
    }
}
