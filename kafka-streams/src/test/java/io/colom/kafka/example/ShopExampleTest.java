package io.colom.kafka.example;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.kafka.Broker;
import io.colom.kafka.SharedBroker;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(SharedBroker.class)
class ShopExampleTest {
    @Test
    void reportsOnItsLiveState(Broker broker, @TempDir Path folder) {
        assertThat(ShopExample.run(broker, folder))
                .containsExactly(
                        "Orders of 90 or more: {Lima=240, Oslo=300, Rome=120}",
                        "Revenue: {Lima=120000, Oslo=122400, Rome=60600}",
                        "Orders from Oslo, by minute: [800, 800, 800]");
    }
}
