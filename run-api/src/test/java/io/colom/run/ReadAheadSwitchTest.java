package io.colom.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.codecs.bytes.Bytes;
import io.colom.codecs.bytes.Words;
import io.colom.run.fs.MappedFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ReadAheadSwitchTest implements MappedFile {
    private static final int PAGES = 100;
    private static final int BODY_BYTES = PAGES * Pages.PAGE_BYTES;

    private final byte[] file = new byte[BODY_BYTES + PAGES * Integer.BYTES];
    private final List<Boolean> advice = new ArrayList<>();
    private final Set<Long> asked = new HashSet<>();
    private final MappedPages pages = new MappedPages(Path.of("run"), BODY_BYTES, bytes());
    private final ReadAheadSwitch readAhead = new ReadAheadSwitch(this, pages);
    private boolean resident = true;

    @Test
    void readAheadIsOffOnlyWhilePagesThatWereReadHaveLeftMemory() {
        resident = false;
        sample();
        assertThat(asked).as("a cache that is only cold").isEmpty();

        touch(3);
        touch(70);
        sample();
        assertThat(asked).containsExactlyInAnyOrder(3L * Pages.PAGE_BYTES, 70L * Pages.PAGE_BYTES);
        assertThat(advice).containsExactly(false);

        readAhead.turnOn();
        readAhead.turnOn();
        sample();
        assertThat(advice).containsExactly(false, true, false);

        resident = true;
        sample();
        assertThat(advice).containsExactly(false, true, false, true);
    }

    private void touch(int page) {
        Words.putInt(file, BODY_BYTES + page * Integer.BYTES, Pages.checksum(file, 0, Pages.PAGE_BYTES));
        pages.check((long) page * Pages.PAGE_BYTES, 1);
    }

    private void sample() {
        for (int i = 0; i < 200; i++) {
            readAhead.sample();
        }
    }

    @Override
    public boolean isResident(long offset) {
        asked.add(offset);
        return resident;
    }

    @Override
    public void readAhead(boolean wanted) {
        advice.add(wanted);
    }

    @Override
    public Bytes bytes() {
        return Bytes.of(file);
    }

    @Override
    public long sizeBytes() {
        return file.length;
    }

    @Override
    public void close() {}
}
