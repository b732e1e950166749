package io.colom.memtable;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.foreign.Arena;
import org.junit.jupiter.api.Test;

class BacklogTest {
    @Test
    void onlyACursorThatFindsKeysMakesTheWriterLinkThem() {
        try (Arena arena = Arena.ofConfined()) {
            Backlog backlog = new Backlog(new SkipList(new Slabs(arena)));
            backlog.catchUp();
            backlog.add(0, new byte[] {2}, 0, 1, 0);
            backlog.add(0, new byte[] {1}, 0, 1, 0);
            assertThat(backlog.sortedUnlessLinked()).hasSize(2);

            backlog.catchUp();
            assertThat(backlog.sortedUnlessLinked()).isNull();
        }
    }
}
