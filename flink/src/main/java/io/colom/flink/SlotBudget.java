package io.colom.flink;

import io.colom.Resources;
import java.io.IOException;
import org.apache.flink.configuration.IllegalConfigurationException;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.runtime.memory.MemoryManager;
import org.apache.flink.runtime.memory.OpaqueMemoryResource;
import org.apache.flink.util.function.LongFunctionWithException;

/** The memory budget and the background threads that all stores of one slot share. */
record SlotBudget(Resources resources) implements AutoCloseable {
    private static final String MANAGED = "colom-managed-memory";
    private static final String FIXED = "colom-fixed-memory";

    /** Takes a lease on the slot's budget. The first lease reserves the memory, and the last to close returns it. */
    static OpaqueMemoryResource<SlotBudget> lease(MemoryManager memory, double managedFraction, Settings settings)
            throws IOException {
        boolean isManaged = settings.fixedBytesPerSlot() == 0;
        long managedBytes = (long) (memory.getMemorySize() * managedFraction);
        if (isManaged && managedBytes < Settings.MIN_BUDGET_BYTES) {
            throw new IllegalConfigurationException("CoLoM needs 4 MiB of each slot's managed memory, and gets "
                    + managedBytes + " bytes: raise " + TaskManagerOptions.MANAGED_MEMORY_SIZE.key() + " or set "
                    + Settings.FIXED_PER_SLOT.key());
        }
        LongFunctionWithException<SlotBudget, Exception> create =
                bytes -> new SlotBudget(Resources.of(bytes, settings.backgroundThreads()));
        try {
            return isManaged
                    ? memory.getSharedMemoryResourceForManagedMemory(MANAGED, create, managedFraction)
                    : memory.getExternalSharedMemoryResource(FIXED, create, settings.fixedBytesPerSlot());
        } catch (Exception e) {
            throw new IOException("cannot reserve the slot's memory for CoLoM: " + e.getMessage(), e);
        }
    }

    /** Does nothing: the stores have freed their memory by now, and idle threads end by themselves. */
    @Override
    public void close() {}
}
