package io.colom.codecs.choose;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.StringList;
import io.colom.codecs.column.EncodingPlan;
import io.colom.codecs.column.IntEncoding;
import io.colom.codecs.column.IntPlan;
import io.colom.codecs.column.SharedDictionary;
import io.colom.codecs.column.StringSet;
import java.util.Arrays;
import java.util.function.Function;

/** A {@link SharedDictionary} while its file is written. For one thread at a time. */
final class GrowingDictionary {
    static final int ABSENT = -1;

    /** The entries, indexed by code. */
    private final StringList values = new StringList();

    /** The hash slots: a code plus one, or zero if empty. */
    private int[] slots = new int[16];

    int size() {
        return values.size();
    }

    /** Finds the code of the string at {@code index}, or gives {@link #ABSENT}. */
    int find(StringList strings, int index) {
        return slots[slotOf(strings, index)] - 1;
    }

    /** Gives the next code to a string that is absent. */
    void add(StringList strings, int index) {
        values.add(strings.array(), strings.start(index), strings.length(index));
        if (2 * size() > slots.length) {
            slots = new int[2 * slots.length];
            for (int code = 0; code < size() - 1; code++) {
                slots[slotOf(values, code)] = code + 1;
            }
        }
        slots[slotOf(strings, index)] = size();
    }

    private int slotOf(StringList strings, int index) {
        int mask = slots.length - 1;
        int slot = (int) (StringSet.hash(strings, index) >>> Integer.SIZE) & mask;
        while (slots[slot] != 0 && !values.isEqual(slots[slot] - 1, strings, index)) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    void writeTo(Function<StringList, EncodingPlan> entryPlanner, ByteSink out) {
        int[] ascending = new int[size()];
        Arrays.setAll(ascending, code -> code);
        values.sort(ascending, code -> code);
        long[] places = new long[size()];
        for (int place = 0; place < ascending.length; place++) {
            places[ascending[place]] = place;
        }
        IntPlan.smallest(places, size(), IntEncoding.BIT_PACKED, IntEncoding.DELTA)
                .writeTo(out.putVarint(size()));
        StringList page = new StringList();
        for (int place = 0; place < size(); place++) {
            page.add(values.array(), values.start(ascending[place]), values.length(ascending[place]));
            if (page.size() == SharedDictionary.PAGE_ENTRIES || place == size() - 1) {
                entryPlanner.apply(page).writeTo(out);
                page.clear();
            }
        }
    }
}
