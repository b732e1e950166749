package io.colom.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.records.Keys;
import io.colom.records.Layout;
import org.jspecify.annotations.Nullable;

/**
 * What a run file holds, and where. It is stored as the two bounds and then the other components in order, numbers as
 * varints. Flags above the filter's kind say which of the six components before the owner are there.
 *
 * @param start no key or deleted range of the file is less than this
 * @param end all its keys are less than this, and no deleted range passes it
 * @param tombstones how many of the entries are tombstones of single keys
 * @param olderVersions how many of the entries are not the newest of their key
 * @param deletedRanges how many range deletions there are
 * @param greatestSequence among entries and range deletions
 * @param prefixBytes if not zero, the filter also holds each key's prefix of this length
 * @param operands how many of the entries are merge operands
 * @param values the large values that the file refers to or, if it is a value file, holds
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
        int prefixBytes,
        long operands,
        Lifespan lifespan,
        DictionarySize dictionaries,
        Origin origin,
        ValueRefs values,
        Owner owner) {
    private static final int FILTER_KIND = 0x0F;
    private static final int HAS_PREFIXES = 0x10;
    private static final int HAS_OPERANDS = 0x20;
    private static final int HAS_LIFESPAN = 0x40;
    private static final int HAS_DICTIONARIES = 0x80;
    private static final int HAS_ORIGIN = 0x100;
    private static final int HAS_VALUES = 0x200;

    /** Whether the file's entries are all puts, each the one version of its key. */
    public boolean hasOnlyPuts() {
        return (tombstones | olderVersions | operands) == 0;
    }

    /** Where the blocks end and the dictionaries begin. */
    public long blockBytes() {
        return indexOffset - dictionaries.fileBytes();
    }

    public @Nullable Layout layout() {
        return owner.layout();
    }

    /** The summary of a copy of the file whose blocks have other sizes, and which has no filter. */
    Summary ofRecoded(long newIndexOffset, long indexEnd, WriteOptions options) {
        return new Summary(
                start,
                end,
                entries,
                tombstones,
                olderVersions,
                deletedRanges,
                greatestSequence,
                blocks,
                newIndexOffset,
                FilterKind.NONE.number(),
                indexEnd,
                indexEnd,
                0,
                operands,
                lifespan,
                dictionaries,
                options.origin(),
                values,
                options.owner());
    }

    void encode(ByteSink out) {
        Keys.putBound(start, out);
        Keys.putBound(end, out);
        out.putVarint(entries).putVarint(tombstones).putVarint(olderVersions).putVarint(deletedRanges);
        out.putVarint(greatestSequence).putVarint(blocks).putVarint(indexOffset);
        int flags = (prefixBytes == 0 ? 0 : HAS_PREFIXES)
                | (operands == 0 ? 0 : HAS_OPERANDS)
                | (lifespan.equals(Lifespan.ENDLESS) ? 0 : HAS_LIFESPAN)
                | (dictionaries.fileBytes() == 0 ? 0 : HAS_DICTIONARIES)
                | (origin.isKnown() ? HAS_ORIGIN : 0)
                | (values.isEmpty() ? 0 : HAS_VALUES);
        out.putVarint(filterKind | flags).putVarint(filterOffset).putVarint(deletionsOffset);
        if ((flags & HAS_PREFIXES) != 0) {
            out.putVarint(prefixBytes);
        }
        if ((flags & HAS_OPERANDS) != 0) {
            out.putVarint(operands);
        }
        if ((flags & HAS_LIFESPAN) != 0) {
            lifespan.encode(out);
        }
        if ((flags & HAS_DICTIONARIES) != 0) {
            dictionaries.encode(out);
        }
        if ((flags & HAS_ORIGIN) != 0) {
            origin.encode(out);
        }
        if ((flags & HAS_VALUES) != 0) {
            values.encode(out);
        }
        out.putString(owner.name().getBytes(UTF_8));
        if (owner.layout() != null) {
            owner.layout().encode(out);
        }
    }

    static Summary decode(ByteScanner in) {
        byte[] start = Keys.getBound(in);
        byte[] end = Keys.getBound(in);
        long entries = in.getVarint();
        long tombstones = in.getVarint();
        long olderVersions = in.getVarint();
        int deletedRanges = in.getCount(Integer.MAX_VALUE);
        long greatestSequence = in.getVarint();
        int blocks = in.getCount(in.position());
        long indexOffset = in.getVarint();
        int flags = in.getCount(2 * HAS_VALUES - 1);
        Summary summary = new Summary(
                start,
                end,
                entries,
                tombstones,
                olderVersions,
                deletedRanges,
                greatestSequence,
                blocks,
                indexOffset,
                flags & FILTER_KIND,
                in.getVarint(),
                in.getVarint(),
                (flags & HAS_PREFIXES) == 0 ? 0 : in.getCount(Keys.MAX_BYTES),
                (flags & HAS_OPERANDS) == 0 ? 0 : in.getVarint(),
                (flags & HAS_LIFESPAN) == 0 ? Lifespan.ENDLESS : Lifespan.decode(in, entries),
                (flags & HAS_DICTIONARIES) == 0 ? DictionarySize.NONE : DictionarySize.decode(in, indexOffset),
                (flags & HAS_ORIGIN) == 0 ? Origin.UNKNOWN : Origin.decode(in),
                (flags & HAS_VALUES) == 0 ? ValueRefs.NONE : ValueRefs.decode(in),
                new Owner(new String(in.getString(), UTF_8), in.remaining() == 0 ? null : Layout.decode(in)));
        if (Keys.compare(summary.start, summary.end) >= 0
                || Keys.compare(summary.end, Keys.END) > 0
                || (entries | tombstones | olderVersions | summary.operands | greatestSequence) < 0) {
            throw new MalformedDataException("the summary has impossible bounds, or a negative count");
        }
        return summary;
    }
}
