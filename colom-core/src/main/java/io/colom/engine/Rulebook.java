package io.colom.engine;

import io.colom.engine.manifest.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The {@link Rules} of all of a store's keyspaces at one moment. Immutable; a change copies only an array. */
final class Rulebook {
    private static final int REMEMBERED_DROPS = 256;

    /** Whether no write can be refused, or needs an expiry, just because of its keyspace. */
    final boolean isPlain;

    private final @Nullable Rules[] byId;

    /** The keyspaces that were dropped last, oldest first, so that a refusal can name them. */
    private final List<Dropped> dropped;

    /** The map that {@link #spaces} gives, once it has been asked for. */
    private volatile @Nullable Map<String, Space> spaces;

    private record Dropped(int id, String name) {}

    Rulebook(Map<String, Space> spaces, Settings settings) {
        byId = new Rules[spaces.values().stream().mapToInt(Space::id).max().orElse(0) + 1];
        spaces.forEach((name, space) -> byId[space.id()] = new Rules(name, space, settings));
        dropped = List.of();
        isPlain = spaces.values().stream().allMatch(space -> space.lifeMillis() == 0);
    }

    private Rulebook(@Nullable Rules[] byId, List<Dropped> dropped, boolean isPlain) {
        this.byId = byId;
        this.dropped = dropped;
        this.isPlain = isPlain;
    }

    /** These rules, with those of one keyspace added or replaced. */
    Rulebook with(Rules rules) {
        @Nullable Rules[] next = Arrays.copyOf(byId, Math.max(byId.length, rules.id + 1));
        next[rules.id] = rules;
        return new Rulebook(next, dropped, isPlain && rules.space.lifeMillis() == 0);
    }

    /** These rules, without those of a keyspace that is dropped. */
    Rulebook without(int keyspace) {
        List<Dropped> latest = new ArrayList<>(dropped.subList(dropped.size() / REMEMBERED_DROPS, dropped.size()));
        latest.add(new Dropped(keyspace, of(keyspace).name));
        @Nullable Rules[] next = byId.clone();
        next[keyspace] = null;
        return new Rulebook(next, latest, false);
    }

    /** Every name and its meaning, in the order of their creation. */
    Map<String, Space> spaces() {
        Map<String, Space> known = spaces;
        if (known == null) {
            known = listSpaces();
            spaces = known;
        }
        return known;
    }

    private Map<String, Space> listSpaces() {
        Map<String, Space> named = new LinkedHashMap<>();
        for (Rules rules : byId) {
            if (rules != null) {
                named.put(rules.name, rules.space);
            }
        }
        return Collections.unmodifiableMap(named);
    }

    /** The rules of a keyspace. Throws {@link IllegalStateException} if it has been dropped. */
    Rules of(int keyspace) {
        Rules rules = find(keyspace);
        if (rules == null) {
            throw new IllegalStateException(describeDropped(keyspace) + " has been dropped");
        }
        return rules;
    }

    private String describeDropped(int keyspace) {
        return dropped.stream()
                .filter(gone -> gone.id == keyspace)
                .map(gone -> "'" + gone.name + "'")
                .findAny()
                .orElse("the keyspace or table");
    }

    /** The rules of a keyspace, or null if it has been dropped. */
    @Nullable
    Rules find(int keyspace) {
        return keyspace < byId.length ? byId[keyspace] : null;
    }
}
