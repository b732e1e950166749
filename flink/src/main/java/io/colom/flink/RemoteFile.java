package io.colom.flink;

import org.apache.flink.runtime.checkpoint.filemerging.FileMergingSnapshotManager;
import org.apache.flink.runtime.state.IncrementalKeyedStateHandle;
import org.apache.flink.runtime.state.PlaceholderStreamStateHandle;
import org.apache.flink.runtime.state.StreamStateHandle;

/** A file of a store, and where it lies in checkpoint storage. */
record RemoteFile(StoreFile file, StreamStateHandle handle) {
    /**
     * The same file for a later checkpoint. It is named by a placeholder, which the job manager resolves, so that
     * discarding that checkpoint before it has completed does not delete the file.
     */
    RemoteFile reused() {
        return new RemoteFile(
                file,
                new PlaceholderStreamStateHandle(
                        handle.getStreamStateHandleID(),
                        handle.getStateSize(),
                        FileMergingSnapshotManager.isFileMergingHandle(handle)));
    }

    IncrementalKeyedStateHandle.HandleAndLocalPath toFlink() {
        return IncrementalKeyedStateHandle.HandleAndLocalPath.of(handle, file.name());
    }
}
