package io.colom.memtable;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.foreign.Arena;
import org.junit.jupiter.api.Test;

class UnlinkedNodesTest {
    @Test
    void onlyACursorThatFindsKeysMakesTheWriterLinkThem() {
        try (Arena arena = Arena.ofConfined()) {
            UnlinkedNodes unlinked = new UnlinkedNodes(new SkipList(new Slabs(arena)));
            unlinked.catchUp();
            unlinked.add(0, new byte[] {2}, 0, 1, 0);
            unlinked.add(0, new byte[] {1}, 0, 1, 0);
            assertThat(unlinked.sortedUnlessLinked()).hasSize(2);

            unlinked.catchUp();
            assertThat(unlinked.sortedUnlessLinked()).isNull();
        }
    }
}
