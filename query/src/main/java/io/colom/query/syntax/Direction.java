package io.colom.query.syntax;

/** Which way a term sorts. */
public record Direction(boolean descending, boolean nullsFirst) {
    public static final Direction ASCENDING = new Direction(false, false);

    @Override
    public String toString() {
        return (descending ? "DESC" : "ASC") + (nullsFirst ? " NULLS FIRST" : "");
    }
}
