package io.colom.engine.admin;

import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.engine.manifest.ManifestEdit;
import io.colom.engine.store.Consistency;
import io.colom.memtable.Memtable;
import io.colom.records.Keys;
import io.colom.records.Layout;
import io.colom.records.TimeColumn;
import io.colom.run.Owner;
import io.colom.run.RunFile;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What is left of one keyspace or table, and which of its keys damage may have touched. */
public final class SalvagedKeyspace {
    final List<RunFile> files = new ArrayList<>();
    final List<RunFile> valueFiles = new ArrayList<>();
    final List<Logged> logs = new ArrayList<>();

    private final List<Gap> gaps = new ArrayList<>();

    private final Map<Long, ManifestEdit.Placed> places = new HashMap<>();
    private Owner owner;
    private KeyspaceDefinition stored = new KeyspaceDefinition(0, null);
    private boolean inDoubt;
    private boolean hasOperands;

    /** The writes to a keyspace, under the id that it had, in a memtable. */
    record Logged(Memtable memtable, int keyspace) {}

    /**
     * A range of keys of which something could not be read.
     *
     * @param exposesOlder whether what was lost may have hidden something that was not
     */
    @SuppressWarnings("ArrayRecordComponent") // Gaps are never compared.
    public record Gap(byte[] start, byte[] end, boolean exposesOlder) {}

    SalvagedKeyspace(Owner owner) {
        this.owner = owner;
    }

    /** The keyspace's name, and the newest layout that the manifest or any file has for it. */
    public Owner owner() {
        return owner;
    }

    /**
     * Adds a run file, and adopts its layout if that is a later one. Throws if the file's rows cannot be the table's.
     */
    void add(RunFile file) {
        Layout known = owner.layout();
        Layout found = file.summary().layout();
        if (known != null && found != null && found.version() > known.version() && found.descendsFrom(known)) {
            owner = new Owner(owner.name(), found);
        }
        Consistency.checkLayout(file, owner.layout());
        (file.holdsValues() ? valueFiles : files).add(file);
    }

    /** Records the definition that the manifest has for the keyspace. */
    void define(KeyspaceDefinition inManifest) {
        stored = inManifest;
    }

    /**
     * The keyspace's definition in the repaired store. Only the manifest knows of a merge operator or a time to live.
     */
    public KeyspaceDefinition definition(int id) {
        if (stored.view() != null) {
            return KeyspaceDefinition.ofView(id, stored.view());
        }
        Layout layout = owner.layout();
        KeyspaceDefinition definition = new KeyspaceDefinition(id, layout).withOperator(stored.operator());
        return layout == null || TimeColumn.exists(layout, stored.timeField())
                ? definition.withLife(stored.lifeMillis(), stored.lifeMillis() == 0 ? 0 : stored.timeField())
                : definition;
    }

    boolean isIndex() {
        return stored.index() != null;
    }

    /** Notes that some value is made of operands, and so comes out wrong if what lay beneath them is lost. */
    void noteOperands() {
        hasOperands = true;
    }

    /** Notes that any key at all may be missing or out of date. */
    void doubt() {
        inDoubt = true;
    }

    /** Notes that keys of a file are lost. All files that can be opened must have been added. */
    void lose(byte[] start, byte[] end, long fileNumber) {
        gaps.add(new Gap(
                start,
                end,
                files.stream()
                        .anyMatch(file -> isOlder(file.id().number(), fileNumber)
                                && Keys.compare(file.start(), end) < 0
                                && Keys.compare(start, file.end()) < 0)));
    }

    /** Notes a file's place in the manifest. */
    void place(ManifestEdit.Placed placed) {
        places.put(placed.file().number(), placed);
    }

    private boolean isOlder(long file, long than) {
        ManifestEdit.Placed first = places.get(file);
        ManifestEdit.Placed second = places.get(than);
        return first == null
                || second == null
                || first.level() > second.level()
                || (first.level() == second.level() && first.runId() < second.runId());
    }

    /** Notes that a key has been left out, with all of its versions. */
    void drop(byte[] key) {
        gaps.add(new Gap(key, Keys.successor(key, key.length), false));
    }

    /**
     * The ranges that damage may have touched, in key order and not overlapping. They are complete once the entries
     * have been read.
     */
    public List<Gap> gaps() {
        if (stored.isDerived()) {
            return List.of();
        } else if (inDoubt) {
            return List.of(new Gap(Keys.START, Keys.END, true));
        }
        List<Gap> joined = new ArrayList<>();
        gaps.sort(Comparator.comparing(Gap::start, Keys::compare));
        for (Gap found : gaps) {
            Gap gap = hasOperands ? new Gap(found.start, found.end, true) : found;
            if (!joined.isEmpty() && Keys.compare(gap.start, joined.getLast().end) < 0) {
                Gap last = joined.removeLast();
                joined.add(new Gap(last.start, Keys.max(last.end, gap.end), last.exposesOlder || gap.exposesOlder));
            } else if (Keys.compare(gap.start, gap.end) < 0) {
                joined.add(gap);
            }
        }
        return joined;
    }
}
