package io.colom.glue;

/** Is told what a query reads, on any of its threads. */
public interface ReadObserver {
    void noteRange(int keyspace, byte[] start, byte[] end);
}
