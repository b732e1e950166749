package io.colom.tests.replica;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.colom.ChangeFeed;
import io.colom.Colom;
import io.colom.Commit;
import io.colom.Keyspace;
import io.colom.MergeOperator;
import io.colom.PositionException;
import io.colom.WriteBatch;
import io.colom.table.Row;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/**
 * An example of a primary: it serves its change feed on loopback while it takes writes. A replica connects, sends its
 * position, and gets each later commit as a length and so many bytes.
 *
 * <p>Arguments: the store's folder, a folder for the replica's first copy, and how many orders to have written in all.
 */
public final class Primary {
    private Primary() {}

    public static void main(String[] arguments) throws IOException {
        Path copy = Path.of(arguments[1]);
        try (Colom db = Colom.open(Path.of(arguments[0]));
                ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            db.retainChanges(Duration.ofDays(1));
            if (!Files.exists(copy)) {
                db.checkpoint(copy);
            }
            System.out.println(server.getLocalPort());
            Thread.ofPlatform().daemon().start(() -> takeOrders(db, Integer.parseInt(arguments[2])));
            while (!server.isClosed()) {
                try (Socket replica = server.accept()) {
                    serve(db, replica);
                } catch (IOException | PositionException e) {
                    System.err.println("lost the replica: " + e);
                }
            }
        }
    }

    private static void serve(Colom db, Socket replica) throws IOException {
        long position = new DataInputStream(replica.getInputStream()).readLong();
        DataOutputStream out = new DataOutputStream(new BufferedOutputStream(replica.getOutputStream()));
        try (ChangeFeed feed = db.changes(position)) {
            while (true) {
                Commit commit = feed.poll(Duration.ZERO);
                if (commit == null) {
                    out.flush();
                    commit = feed.poll(Duration.ofMillis(200));
                }
                // An empty message is a heartbeat, by which each side learns that the other is gone.
                byte[] message = commit == null ? new byte[0] : commit.toBytes();
                out.writeInt(message.length);
                out.write(message);
            }
        }
    }

    /** The application: each order is a row and an increment of a counter, so one that is applied twice shows. */
    private static void takeOrders(Colom db, int total) {
        byte[] key = "orders".getBytes(UTF_8);
        Keyspace counters = db.keyspace("counters", MergeOperator.add());
        Table orders = db.table(
                "orders",
                Schema.builder()
                        .key("id", Type.LONG)
                        .column("item", Type.STRING)
                        .build());
        byte[] count = counters.get(key);
        byte[] one = {1, 0, 0, 0, 0, 0, 0, 0};
        for (long id = count == null
                        ? 0
                        : ByteBuffer.wrap(count).order(ByteOrder.LITTLE_ENDIAN).getLong();
                id < total;
                id++) {
            db.write(new WriteBatch().put(orders, Row.of(id, "item " + id % 7)).merge(counters, key, one));
            if (id % 1000 == 999) {
                db.flush();
            }
        }
        System.out.println(db.position());
    }
}
