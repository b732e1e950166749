package io.colom.flink.auction;

import java.nio.charset.StandardCharsets;
import java.util.SplittableRandom;

/** A new auction or a bid, as a Flink POJO. Its fields follow from its number alone. */
public final class Event {
    private static final int NOTE_CHARS = 100;

    public long number;
    public boolean isBid;
    public long auction;
    public long person;
    public long price;
    public String note;

    /** One in four events opens an auction. Auctions and people are drawn evenly from so many. */
    public static Event numbered(long number, long keys) {
        SplittableRandom random = new SplittableRandom(number);
        Event event = new Event();
        event.number = number;
        event.isBid = random.nextInt(4) != 0;
        event.auction = random.nextLong(keys);
        event.person = random.nextLong(keys);
        event.price = random.nextLong(100_000);
        byte[] note = new byte[NOTE_CHARS];
        random.nextBytes(note);
        for (int i = 0; i < note.length; i++) {
            note[i] = (byte) ('0' + (note[i] & 63));
        }
        event.note = new String(note, StandardCharsets.ISO_8859_1);
        return event;
    }

    long hash() {
        return ((number * 31 + price) * 31 + note.hashCode()) * 0x9E3779B97F4A7C15L;
    }
}
