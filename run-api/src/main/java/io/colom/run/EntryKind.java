package io.colom.run;

/**
 * What a write does, like LevelDB's {@code ValueType}. Its {@linkplain #code code} is stored in write-ahead logs,
 * memtables and run files, and never changes.
 */
public enum EntryKind {
    /** Sets the key's value. */
    PUT(0),
    /** A tombstone, which hides every older version of the key. Its value is empty. */
    DELETE(1),
    /** An operand of the merge operator. It is applied to the older versions, and does not hide them. */
    MERGE(2),
    /**
     * A range tombstone. Only a batch has it among its entries; memtables and run files keep their range deletions
     * apart, so an entry of this kind there is damage.
     */
    DELETE_RANGE(3);

    /** The bits of an entry's tag that hold the code. */
    public static final int MASK = 3;

    private final int code;

    EntryKind(int code) {
        this.code = code;
    }

    /** The kind whose code is in the low bits of a tag. A switch, unlike a table, lets the JIT compare codes alone. */
    public static EntryKind ofTag(int tag) {
        return switch (tag & MASK) {
            case 0 -> PUT;
            case 1 -> DELETE;
            case 2 -> MERGE;
            default -> DELETE_RANGE;
        };
    }

    public int code() {
        return code;
    }

    /** Whether a write of this kind carries a value, and so can expire. The others are deletions. */
    public boolean hasValue() {
        return switch (this) {
            case PUT, MERGE -> true;
            case DELETE, DELETE_RANGE -> false;
        };
    }
}
