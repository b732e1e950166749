package io.colom.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class ResidentMemoryTest {
    @Test
    void tellsAnonymousFromFileBacked() {
        assertThat(ResidentMemory.parse(List.of("VmHWM:\t 99 kB", "VmRSS:\t   10 kB", "RssAnon:\t 3 kB")))
                .isEqualTo(new ResidentMemory(10_240L, 3072L, 7168L));
    }

    @Test
    void leavesOutWhatTheSystemDoesNotTell() {
        assertThat(ResidentMemory.parse(List.of("VmRSS:\t1 kB"))).isEqualTo(new ResidentMemory(1024L, null, null));
    }
}
