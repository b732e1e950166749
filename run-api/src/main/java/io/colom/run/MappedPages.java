package io.colom.run;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.Bytes;
import io.colom.run.fs.MappedFile;
import io.colom.run.memory.PageCacheWatch;
import java.nio.file.Path;
import java.util.concurrent.ThreadLocalRandom;

/** Pages read in place, each checked the first time that it is touched. Thread-safe. */
final class MappedPages extends Pages {
    private static final ThreadLocal<byte[]> COPY = ThreadLocal.withInitial(() -> new byte[PAGE_BYTES]);

    private final MappedFile mapping;
    private final PageCacheWatch pageCache;
    private final Bytes bytes;

    /** A bit for each page that has passed. Threads race to set them; a lost bit only repeats a check. */
    private final long[] passed;

    MappedPages(Path file, long bodyBytes, MappedFile mapping, PageCacheWatch pageCache) {
        super(file, bodyBytes);
        this.mapping = mapping;
        this.pageCache = pageCache;
        bytes = mapping.bytes();
        passed = new long[Math.toIntExact(pageCount(bodyBytes) / Long.SIZE + 1)];
    }

    @Override
    public Bytes view(long offset, long length) {
        checkBounds(offset, length);
        return bytes;
    }

    @Override
    public void check(long offset, long length) {
        int last = (int) ((offset + length - 1) >> PAGE_SHIFT);
        for (int page = (int) (offset >> PAGE_SHIFT); page <= last; page++) {
            if ((passed[page >>> 6] & (1L << page)) == 0) {
                checkFirstTouch(page);
            }
        }
    }

    @Override
    public void copy(long offset, byte[] target, int at, int length) {
        check(offset, length);
        bytes.copyTo(offset, target, at, length);
    }

    @Override
    ByteScanner scanToKeep(long offset, int length) {
        return scan(offset, length);
    }

    @Override
    public boolean wantsPrefetch() {
        return pageCache.isShort() || PageCacheWatch.wantsSample();
    }

    @Override
    public void prefetch(long offset, long length) {
        if (offset < 0 || offset >= bodyBytes || length <= 0) {
            return;
        }
        if (!pageCache.isShort() || PageCacheWatch.wantsSample()) {
            if (mapping.isResident(offset)) {
                pageCache.noteHit();
            } else if (pageCache.isShort() || hasLostAPage()) {
                pageCache.noteShortage();
            }
        }
        if (pageCache.isShort()) {
            mapping.load(offset, Math.min(length, bodyBytes - offset));
        }
    }

    /** Whether a random page of those that have been read is no longer in memory. */
    private boolean hasLostAPage() {
        int start = ThreadLocalRandom.current().nextInt(passed.length * Long.SIZE);
        long fromStart = Long.rotateRight(passed[start >>> 6], start);
        long page = (start & -Long.SIZE) | ((start + Long.numberOfTrailingZeros(fromStart)) & (Long.SIZE - 1));
        return fromStart != 0 && !mapping.isResident(page << PAGE_SHIFT);
    }

    /** Checks a page. The checksum runs on a copy: on a mapped file that was cut short, it would kill the JVM. */
    private void checkFirstTouch(int page) {
        byte[] copy = COPY.get();
        bytes.copyTo((long) page << PAGE_SHIFT, copy, 0, pageLength(page));
        checkPage(page, copy, 0, bytes.getInt(checksumOffset(page)));
        passed[page >>> 6] |= 1L << page;
    }
}
