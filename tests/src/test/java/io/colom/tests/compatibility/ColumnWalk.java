package io.colom.tests.compatibility;

import io.colom.codecs.bytes.ByteScanner;

/** Steps over columns as docs/encodings.md lays them out, and notes each choice in them, however deep. */
record ColumnWalk(ByteScanner in, Census census) {
    private static final int PADDING_BYTES = 8;
    private static final int LECO_MODEL_BYTES = 21;
    private static final int NODE_LANES = 32;
    private static final int PAGE_VALUES = 4096;
    private static final int[] CHUNK_DIGITS = {17, 14, 14, 11, 11, 9};

    int choice(String name) {
        return census.note(name, in.getUnsignedByte());
    }

    int count() {
        return Math.toIntExact(in.getVarint());
    }

    void skipVarints(int n) {
        for (int i = 0; i < n; i++) {
            in.getVarint();
        }
    }

    void skipStrings(int n) {
        for (int i = 0; i < n; i++) {
            in.skip(count());
        }
    }

    void typed(int size, boolean ofStrings) {
        int nulls = marks(size);
        if (ofStrings) {
            skipStrings(2);
            strings(size);
        } else {
            skipVarints(2);
            int form = choice("form of words");
            if (form == 3) {
                lossy();
            } else {
                integers(form == 2 ? size - nulls : size);
            }
        }
    }

    private void lossy() {
        in.skip(Double.BYTES);
        for (int pieces = count(); pieces > 0; pieces--) {
            int flags = in.getString()[0];
            census.note("lossy codec", flags % 8);
            census.note("piece in cells", (flags & 16) != 0);
        }
        integers(3, count());
        int loose = count();
        integers(loose == 0 ? 0 : 3, loose);
    }

    private int marks(int size) {
        int marked = count();
        if (marked > 0 && marked < size) {
            int runs = count();
            if (census.note("marks in runs", runs > 0)) {
                integers(2, runs);
            } else {
                in.skip((long) Long.BYTES * Math.ceilDiv(size, Long.SIZE));
                integers(Math.ceilDiv(size, 512));
            }
        }
        return marked;
    }

    private void integers(int columns, int size) {
        for (int i = 0; i < columns; i++) {
            integers(size);
        }
    }

    void integers(int size) {
        int encoding = choice("integer encoding");
        switch (encoding) {
            case 0 -> skipVarints(2);
            case 1, 2 -> {
                skipVarints(encoding - 1);
                in.skip(Math.ceilDiv(size * in.getUnsignedByte(), Byte.SIZE) + (long) PADDING_BYTES);
            }
            case 3 -> {
                integers(Math.ceilDiv(size, 32));
                integers(size - 1);
            }
            case 4, 11 -> {
                skipVarints(encoding == 11 ? 1 : 0);
                int runs = count();
                integers(runs - 1);
                integers(runs);
            }
            case 5 -> leco((long) LECO_MODEL_BYTES * Math.ceilDiv(size, 1 << count()));
            case 6 -> leco((long) (Integer.BYTES + LECO_MODEL_BYTES) * count());
            case 7 -> lanes(size);
            case 8 -> {
                integers(count());
                integers(size);
            }
            case 9 -> {
                skipVarints(2);
                integers(Math.ceilDiv(count(), Byte.SIZE), size);
                integers(2, count());
            }
            case 10 -> {
                skipVarints(2);
                integers(size);
            }
            case 12 -> polynomial(size);
            case 13 -> {
                int marked = marks(size);
                integers(size - marked);
                integers(marked);
            }
            case 14 -> {
                skipVarints(1);
                choice("ALP of floats");
                integers(2, size);
            }
            case 15 -> {
                skipVarints(1);
                integers(2, size);
            }
            case 16 -> deflated(size);
            default -> throw new AssertionError("no walk for integer encoding " + encoding);
        }
    }

    private void leco(long modelBytes) {
        in.skip(modelBytes);
        skipPaddedString();
    }

    private void skipPaddedString() {
        skipStrings(1);
        in.skip(PADDING_BYTES);
    }

    private void lanes(int size) {
        skipVarints(1);
        int laneBytes = choice("bytes of a lane");
        int nodes = size;
        int tiers = 0;
        do {
            nodes = Math.ceilDiv(nodes, NODE_LANES);
            in.skip((long) nodes * NODE_LANES * laneBytes);
            tiers++;
        } while (nodes > 1);
        census.note("tiers of lanes", tiers);
    }

    private void polynomial(int size) {
        int partitions = Math.ceilDiv(size, 1 << count());
        int degree = choice("degree");
        integers(partitions + 1);
        integers(degree + 1, partitions);
        skipPaddedString();
    }

    private void deflated(int size) {
        for (int first = 0; first < size; first += PAGE_VALUES) {
            int length = count();
            choice("deflated deltas");
            in.skip(length - 1L);
        }
    }

    private void strings(int size) {
        int encoding = choice("string encoding");
        switch (encoding) {
            case 0, 2 -> {
                if (encoding == 2) {
                    symbolTable();
                }
                integers(size);
                skipStrings(1);
            }
            case 1 -> {
                skipStrings(1);
                blobs(size);
            }
            case 3 -> {
                strings(count());
                integers(size);
            }
            case 4 -> union(size);
            case 5 -> pattern(size);
            case 6 -> {
                int chunkDigits = CHUNK_DIGITS[choice("alphabet")];
                integers(Math.max(1, Math.ceilDiv(in.getUnsignedByte(), chunkDigits)), size);
            }
            case 7 -> {
                skipStrings(3);
                int numbers = count();
                integers(size);
                integers(numbers);
            }
            case 8 -> {
                int pages = count();
                skipVarints(2 * pages);
                skipStrings(pages);
            }
            case 9 -> {
                skipVarints(3);
                integers(size);
            }
            default -> throw new AssertionError("no walk for string encoding " + encoding);
        }
    }

    private void symbolTable() {
        in.skip((1L + Long.BYTES) * in.getUnsignedByte());
    }

    private void union(int size) {
        int left = size;
        for (int groups = count(); groups > 0; groups--) {
            int members = marks(left);
            strings(members);
            left -= members;
        }
        strings(left);
    }

    private void pattern(int size) {
        choice("grain");
        for (int fields = count(); fields > 0; fields--) {
            skipStrings(1);
            skipVarints(1);
            strings(size);
        }
        skipStrings(1);
    }

    void sharedDictionary() {
        skipVarints(1);
        int entries = count();
        census.note("pages of a shared dictionary", Math.ceilDiv(entries, PAGE_VALUES));
        integers(entries);
        for (int first = 0; first < entries; first += PAGE_VALUES) {
            strings(Math.min(PAGE_VALUES, entries - first));
        }
    }

    void keys(int size) {
        skipStrings(1);
        int form = in.getUnsignedByte();
        census.note("keys with short heads", form % 16 < Long.BYTES);
        in.skip(2 * Long.BYTES);
        integers(2, size);
        if (census.note("keys with a pattern", form >= 16)) {
            strings(size);
        } else {
            integers(size);
            skipPaddedString();
        }
    }

    void blobs(int size) {
        int encoding = choice("blob encoding");
        integers(size + 1);
        if (encoding != 0) {
            integers(size);
        }
        if (encoding == 1) {
            census.note("LZ4 with a dictionary", in.getString().length > 0);
        } else if (encoding == 2) {
            symbolTable();
        }
    }
}
