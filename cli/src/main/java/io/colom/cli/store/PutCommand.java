package io.colom.cli.store;

import io.colom.Colom;
import io.colom.WriteBatch;
import io.colom.cli.command.Output;
import io.colom.cli.command.TimeSpan;
import io.colom.engine.base.Names;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "put", description = "Store a value under a key, creating the store if need be.")
public final class PutCommand extends EntryCommand {
    @Parameters(index = "1", paramLabel = "KEY", description = "The key.")
    String key;

    @Parameters(index = "2", paramLabel = "VALUE", description = "The value. Put -- before one that starts with -.")
    String value;

    @Option(
            names = "--ttl",
            paramLabel = "TIME",
            converter = TimeSpan.class,
            description = "Let the entry expire after so long, such as 90s, 30m, 12h or 7d.")
    @Nullable
    Duration timeToLive;

    @Override
    public void run(Output out) {
        byte[] keyBytes = parseKey(key);
        byte[] valueBytes = fromArguments(() -> valueNotation().parse(value));
        // What the store would refuse is refused here, before a store has been created for it.
        fromArguments(() -> Names.check(keyspace, "keyspace"));
        new WriteBatch().put(keyBytes, valueBytes);
        try (Colom db = Colom.open(dir)) {
            if (timeToLive == null) {
                db.keyspace(keyspace).put(keyBytes, valueBytes);
            } else {
                db.keyspace(keyspace).put(keyBytes, valueBytes, timeToLive);
            }
        }
    }
}
