package io.colom.engine;

import io.colom.engine.manifest.Space;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The {@link Rules} of all of a store's keyspaces at one moment. Immutable. */
final class Rulebook {
    final Map<String, Space> spaces;

    /** Whether no write can be refused, or needs an expiry, just because of its keyspace. */
    final boolean isPlain;

    private final @Nullable Rules[] byId;

    /** The names that keyspaces had which were dropped while the store was open. */
    private final Map<Integer, String> dropped = new HashMap<>();

    Rulebook(Map<String, Space> spaces, Settings settings, @Nullable Rulebook previous) {
        this.spaces = spaces;
        byId = new Rules[spaces.values().stream().mapToInt(Space::id).max().orElse(0) + 1];
        spaces.forEach((name, space) -> {
            Rules known = previous == null ? null : previous.find(space.id());
            byId[space.id()] = known != null && known.space.equals(space) ? known : new Rules(name, space, settings);
        });
        if (previous != null) {
            dropped.putAll(previous.dropped);
            previous.spaces.forEach((name, space) -> {
                if (find(space.id()) == null) {
                    dropped.put(space.id(), name);
                }
            });
        }
        isPlain = dropped.isEmpty() && spaces.values().stream().allMatch(space -> space.lifeMillis() == 0);
    }

    /** Throws {@link IllegalStateException} if the keyspace has been dropped. */
    Rules of(int keyspace) {
        Rules rules = find(keyspace);
        if (rules == null) {
            throw new IllegalStateException("'" + dropped.get(keyspace) + "' has been dropped");
        }
        return rules;
    }

    @Nullable
    Rules find(int keyspace) {
        return keyspace < byId.length ? byId[keyspace] : null;
    }
}
