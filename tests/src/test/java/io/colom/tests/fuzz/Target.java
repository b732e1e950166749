package io.colom.tests.fuzz;

import com.google.common.base.Suppliers;
import com.sun.management.ThreadMXBean;
import io.colom.Format;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;

/** What is fuzzed. Whatever the input, each must answer or refuse, without a huge allocation. */
enum Target {
    LZ4(Codecs.Lz4::new),
    INTEGERS(Codecs.Integers::new),
    KEYS(Codecs.Keys::new),
    BLOBS(Codecs.Blobs::new),
    WORDS(TypedColumns.OfWords::new),
    STRINGS(TypedColumns.OfStrings::new),
    ROWS(RowDecoder::new),
    COMMITS(Commits.Read::new),
    SSTABLE(() -> new RunDecoder(Format.SSTABLE, false)),
    SSTABLE_TABLE(() -> new RunDecoder(Format.SSTABLE, true)),
    VEST(() -> new RunDecoder(Format.VEST, false)),
    VEST_TABLE(() -> new RunDecoder(Format.VEST, true)),
    LARGE_VALUES(() -> new RunDecoder(Format.SSTABLE, false, 16)),
    LOG(() -> new RecordDecoder("LOG-", false)),
    MANIFEST(() -> new RecordDecoder("MANIFEST", false)),
    FEED_MANIFEST(() -> new RecordDecoder("MANIFEST", true)),
    SEGMENT(() -> new RecordDecoder(".changes", true)),
    REPLICA(Commits.Applied::new);

    /** For all the readings of one input together. */
    private static final long MAX_ALLOCATED_BYTES = 128 << 20;

    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    private final Supplier<Decoder> decoder;

    Target(Supplier<Decoder> decoder) {
        this.decoder = Suppliers.memoize(decoder::get);
    }

    String folderName() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    List<byte[]> samples() {
        return decoder.get().samples();
    }

    void warmUp() throws IOException {
        for (byte[] sample : samples()) {
            decoder.get().decode(sample);
        }
    }

    /** True if the input was read without complaint, and false if it was refused. Any other outcome throws. */
    boolean accepts(byte[] input) throws IOException {
        Decoder ready = decoder.get();
        long before = THREADS.getCurrentThreadAllocatedBytes();
        boolean accepted = true;
        try {
            ready.decode(input);
        } catch (RuntimeException e) {
            if (!ready.refusesWith(e)) {
                throw e;
            }
            accepted = false;
        }
        long allocatedBytes = THREADS.getCurrentThreadAllocatedBytes() - before;
        if (allocatedBytes > MAX_ALLOCATED_BYTES) {
            throw new AssertionError("an input of " + input.length + " bytes took " + allocatedBytes);
        }
        return accepted;
    }
}
