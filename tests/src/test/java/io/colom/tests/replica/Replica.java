package io.colom.tests.replica;

import io.colom.Colom;
import io.colom.Commit;
import io.colom.Options;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.nio.file.Path;

/**
 * An example of a replica, which follows a {@link Primary} on loopback and prints its position now and then. It keeps
 * nothing but its store, so after any crash it is simply started again.
 *
 * <p>Arguments: the folder of a checkpoint of the primary, and the primary's port.
 */
public final class Replica {
    private static final int COMMITS_PER_REPORT = 500;

    private Replica() {}

    public static void main(String[] arguments) throws IOException {
        try (Colom db = Colom.open(
                        Path.of(arguments[0]),
                        Options.builder().createIfMissing(false).build());
                Socket primary = new Socket(InetAddress.getLoopbackAddress(), Integer.parseInt(arguments[1]))) {
            new DataOutputStream(primary.getOutputStream()).writeLong(db.position());
            DataInputStream in = new DataInputStream(new BufferedInputStream(primary.getInputStream()));
            for (long messages = 1; ; messages++) {
                byte[] message = new byte[in.readInt()];
                in.readFully(message);
                if (message.length > 0) {
                    db.apply(Commit.fromBytes(message));
                }
                if (message.length == 0 || messages % COMMITS_PER_REPORT == 0) {
                    System.out.println(db.position());
                }
            }
        } catch (EOFException | SocketException e) {
            System.err.println("lost the primary: " + e);
        }
    }
}
