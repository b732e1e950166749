package io.colom.codecs.kernel;

/** For each width, how bit-packed codes are spread over the lanes of a vector, one to a lane. Immutable. */
final class CodeLanes {
    private final int laneBits;
    private final byte[][] places;
    private final byte[][] shifts;
    private final byte[][] units;

    CodeLanes(int laneBytes, int vectorBytes) {
        laneBits = laneBytes * Byte.SIZE;
        places = new byte[laneBits + 1][vectorBytes];
        shifts = new byte[laneBits + 1][vectorBytes];
        units = new byte[laneBits + 1][vectorBytes];
        for (int width = 1; width <= laneBits; width++) {
            for (int at = 0; at < vectorBytes; at += laneBytes) {
                int bit = at / laneBytes * width;
                shifts[width][at] = (byte) (bit % Byte.SIZE);
                units[width][at] = (byte) (1 << (bit % Byte.SIZE));
                for (int i = 0; i < laneBytes; i++) {
                    places[width][at + i] = (byte) (bit / Byte.SIZE + i);
                }
            }
        }
    }

    /** Whether every code fits its lane together with the bits before it in its first byte. */
    boolean holds(int width) {
        return width + Byte.SIZE - Math.min(Byte.SIZE, Integer.lowestOneBit(width)) <= laneBits;
    }

    /** For each byte of the vector, the packed byte that goes there. */
    byte[] places(int width) {
        return places[width];
    }

    /** For each lane, at which bit its code begins. */
    byte[] shifts(int width) {
        return shifts[width];
    }

    /** For each lane, a single set bit where its code begins. */
    byte[] units(int width) {
        return units[width];
    }
}
