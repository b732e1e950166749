package io.colom.records;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class KeysTest {
    @Test
    void keysOfEveryLengthCompareAsUnsignedBytesWhereverTheyDiffer() {
        byte[] a = new byte[40];
        for (int differing = 0; differing < a.length; differing++) {
            byte[] b = a.clone();
            b[differing] = (byte) 0x80;
            for (int lengthA = 0; lengthA <= a.length; lengthA++) {
                for (int lengthB = 0; lengthB <= b.length; lengthB++) {
                    int order = Integer.signum(Arrays.compareUnsigned(a, 0, lengthA, b, 0, lengthB));
                    assertEquals(order, Integer.signum(Keys.compare(a, lengthA, b, lengthB)));
                    assertEquals(-order, Integer.signum(Keys.compare(b, lengthB, a, lengthA)));
                }
            }
        }
    }
}
