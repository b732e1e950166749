package io.colom.bench.keys;

import io.colom.bench.BenchmarkException;
import io.colom.bench.Engine;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;

/** Timed reads of a loaded table. Each kind checks every answer, and gives operations a second. */
final class Reads {
    private static final int SEEK_ENTRIES = 50;
    private static final int KEYS_PER_GET = 6;
    private static final int KEYS_PER_SEEK = 50;

    private final ClientThreads clients;
    private final KeyShape shape;
    private final long[] sortedIds;
    private final SplittableRandom random = new SplittableRandom(1);

    Reads(ClientThreads clients, KeyShape shape, long[] sortedIds) {
        this.clients = clients;
        this.shape = shape;
        this.sortedIds = sortedIds;
    }

    /** On one thread as the puts left the store; then compacted, on one thread and on {@code threads}. */
    static void measureBeforeAndAfterCompacting(
            Engine engine, int threads, KeyShape shape, long[] sortedIds, ObjDoubleConsumer<String> figures) {
        ClientThreads alone = new ClientThreads(engine, 1);
        // What these reads set off in the background is on their clock.
        new Reads(alone, shape, sortedIds).measure((name, value) -> figures.accept("after the puts: " + name, value));
        engine.compact();
        alone.checkAll(sortedIds.length);
        new Reads(alone, shape, sortedIds).measure(figures);
        if (threads > 1) {
            new Reads(new ClientThreads(engine, threads), shape, sortedIds).measure(figures);
        }
    }

    /** Times every kind of read. */
    void measure(ObjDoubleConsumer<String> figures) {
        int keys = sortedIds.length;
        figures.accept(clients.label("gets/s"), gets(keys / KEYS_PER_GET));
        figures.accept(clients.label("absent gets/s"), absentGets(keys / KEYS_PER_GET));
        figures.accept(clients.label("seeks with " + SEEK_ENTRIES + " entries/s"), seeks(keys / KEYS_PER_SEEK));
        figures.accept(clients.label("entries forwards/s"), iteration(true));
        figures.accept(clients.label("entries backwards/s"), iteration(false));
    }

    double gets(int count) {
        return perSecond(count, share -> {
            long[] ids = randomIds(share);
            return digesting(
                    "get",
                    (table, digest) -> {
                        for (long id : ids) {
                            digest.addValueOf(shape.key(id), table);
                        }
                    },
                    expected -> Arrays.stream(ids).forEach(id -> expected.add(Entries.value(shape.key(id)))));
        });
    }

    double absentGets(int count) {
        return perSecond(count, share -> {
            long[] ids = randomIds(share);
            return table -> {
                for (long id : ids) {
                    if (table.get(shape.absentKey(id)) != null) {
                        throw new BenchmarkException("a get found a key that was never put");
                    }
                }
            };
        });
    }

    double seeks(int count) {
        return perSecond(count, share -> {
            int[] ranks = random.ints(share, 0, sortedIds.length).toArray();
            return digesting(
                    "seek",
                    (table, digest) -> {
                        for (int rank : ranks) {
                            table.scan(shape.key(sortedIds[rank]), SEEK_ENTRIES, digest);
                        }
                    },
                    expected -> {
                        for (int first : ranks) {
                            IntStream.range(first, Math.min(sortedIds.length, first + SEEK_ENTRIES))
                                    .forEach(rank -> addEntry(rank, expected));
                        }
                    });
        });
    }

    /** Entries a second, with each thread reading them all. */
    double iteration(boolean forwards) {
        Digest all = new Digest();
        for (int i = 0; i < sortedIds.length; i++) {
            addEntry(forwards ? i : sortedIds.length - 1 - i, all);
        }
        double seconds = clients.time(_ -> digesting(
                "iteration",
                (table, digest) -> {
                    if (forwards) {
                        table.scan(new byte[0], Integer.MAX_VALUE, digest);
                    } else {
                        table.scanBackwards(digest);
                    }
                },
                expected -> expected.become(all)));
        return (double) clients.threads() * sortedIds.length / seconds;
    }

    private void addEntry(int rank, Digest digest) {
        byte[] key = shape.key(sortedIds[rank]);
        digest.add(key);
        digest.add(Entries.value(key));
    }

    private long[] randomIds(int count) {
        return random.ints(count, 0, sortedIds.length)
                .mapToLong(rank -> sortedIds[rank])
                .toArray();
    }

    private double perSecond(int count, IntFunction<ClientThreads.Job> jobOfSize) {
        int share = Math.ceilDiv(count, clients.threads());
        return (double) share * clients.threads() / clients.time(_ -> jobOfSize.apply(share));
    }

    private static ClientThreads.Job digesting(
            String name, BiConsumer<Engine.Table, Digest> read, Consumer<Digest> expect) {
        return new ClientThreads.Job() {
            private final Digest actual = new Digest();

            @Override
            public void run(Engine.Table table) {
                // Made by its own thread, so that it shares no cache line with another's.
                Digest own = new Digest();
                read.accept(table, own);
                actual.become(own);
            }

            @Override
            public void check() {
                Digest expected = new Digest();
                expect.accept(expected);
                actual.checkAgainst(expected, name);
            }
        };
    }
}
