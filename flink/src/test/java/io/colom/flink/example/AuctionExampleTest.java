package io.colom.flink.example;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.flink.auction.Event;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class AuctionExampleTest {
    @Test
    void printsTheHighestPriceOfEachAuctionAndWindow() throws Exception {
        Map<List<Long>, Long> highest = new HashMap<>();
        for (long number = 0; number < 20_000; number++) {
            Event event = Event.numbered(number, 3);
            highest.merge(List.of(event.auction, number / 10_000), event.price, Math::max);
        }
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        PrintStream console = System.out;
        System.setOut(new PrintStream(printed, true, UTF_8));
        try {
            AuctionExample.main(new String[0]);
        } finally {
            System.setOut(console);
        }

        assertThat(printed.toString(UTF_8).lines())
                .containsExactlyInAnyOrderElementsOf(highest.entrySet().stream()
                        .map(each -> "auction " + each.getKey().getFirst() + " reached " + each.getValue())
                        .toList());
    }
}
