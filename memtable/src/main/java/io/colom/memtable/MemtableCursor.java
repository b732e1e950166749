package io.colom.memtable;

import io.colom.run.EntryCursor;

/** A cursor over one keyspace of a memtable. It may or may not meet writes made after it was opened. */
final class MemtableCursor extends EntryCursor {
    private final Memtable memtable;
    private final SkipList list;
    private final NodeOrder order;
    private final int keyspace;
    private int node;
    private int version;

    MemtableCursor(Memtable memtable, SkipList list, NodeOrder order, int keyspace) {
        this.memtable = memtable;
        this.list = list;
        this.order = order;
        this.keyspace = keyspace;
    }

    @Override
    public boolean seek(byte[] bound) {
        return moveTo(order.atOrAfter(keyspace, bound));
    }

    @Override
    public boolean seekBefore(byte[] bound) {
        return moveTo(order.before(keyspace, bound));
    }

    @Override
    public boolean nextKey() {
        return moveTo(order.next(node));
    }

    @Override
    public boolean previousKey() {
        return moveTo(order.previous(node));
    }

    @Override
    public boolean olderVersion() {
        int older = memtable.older(version);
        if (older == Memtable.NO_VERSION) {
            return false;
        }
        standOn(older);
        return true;
    }

    @Override
    public boolean seekVersion(long snapshot) {
        if (entry.sequence <= snapshot) {
            return true;
        }
        int visible = memtable.visibleVersion(node, snapshot);
        if (visible == Memtable.NO_VERSION) {
            return false;
        }
        standOn(visible);
        return true;
    }

    @Override
    public int valueLength() {
        return memtable.valueLength(version);
    }

    @Override
    public void copyValue(byte[] target, int at) {
        memtable.copyValue(version, target, at);
    }

    private boolean moveTo(int newNode) {
        if (newNode == 0 || list.keyspace(newNode) != keyspace) {
            return false;
        }
        node = newNode;
        int length = list.keyLength(newNode);
        if (length + Long.BYTES > entry.key.length) {
            entry.key = new byte[2 * length + Long.BYTES];
        }
        list.copyKey(newNode, length, entry.key);
        entry.keyLength = length;
        standOn(list.newestVersion(newNode));
        return true;
    }

    private void standOn(int newVersion) {
        version = newVersion;
        memtable.read(newVersion, entry);
    }
}
