package io.colom.bench.calibration;

import io.colom.Colom;
import io.colom.bench.BenchmarkException;
import java.util.stream.IntStream;

/** Entries or rows, numbered from zero in the order of their keys. */
interface Dataset {
    int SCANS_PER_STORE = 8;

    int size();

    /** Of a table; 0 for a keyspace. */
    int columns();

    /** The average size of a key and its value. */
    double entryBytes();

    /** How many rows a long scan of the first so many reads. */
    default int scanRows(int entries) {
        return entries / SCANS_PER_STORE;
    }

    Client in(Colom db);

    /** Works on the dataset in one store, through the public API. A read that does not find all it should throws. */
    interface Client {
        /** Bulk-loads entries, whose numbers must ascend. */
        void load(IntStream numbers);

        void put(int number);

        void get(int number);

        void range(int first, int count);

        /** Reads so many of the columns of so many rows, in the quickest way that there is. */
        void scan(int first, int count, int columns);
    }

    static void check(boolean found, int number) {
        if (!found) {
            throw new BenchmarkException("a read from entry " + number + " did not find all that was written");
        }
    }
}
