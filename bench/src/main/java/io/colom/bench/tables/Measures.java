package io.colom.bench.tables;

/** The names under which trials give their figures to the report. Each ends with its unit, and less is better. */
final class Measures {
    static final String GET = "get, ns";
    static final String DISK = "disk, MiB";
    static final String IMPORT = "import in a small heap, s";

    static final String MEMTABLE = "memtable";
    static final String LEVEL_0 = "level 0";

    static final String THREE_BITS = "3-bit";
    static final String BUFF = "BUFF";
    static final String VECTOR = "vector filter";
    static final String PORTABLE = "portable filter";
    static final String PLAIN_LOOP = "plain loop";
    static final String VECTOR_DECODING = "vector decoding";

    static final String TABLE = "table";
    static final String KEYSPACE = "keyspace";
    static final String BULK_LOAD = "bulk load";
    static final String PUTS = "puts";
    static final String PUTS_AND_COMPACT = "puts + compact";

    private Measures() {}

    static String compacted(TpchQuery query) {
        return query + " compacted, ms";
    }

    static String overwritten(TpchQuery query, String place) {
        return query + " with overwrites in " + place + ", ms";
    }

    static String first(TpchQuery query, String place) {
        return "first " + overwritten(query, place);
    }

    static String filter(String column, String way) {
        return column + " " + way + ", ns";
    }

    static String load(String target, String way) {
        return target + " " + way + ", s";
    }
}
