package io.colom.engine.write;

import io.colom.engine.state.KeyspaceConfig;
import io.colom.run.Run;
import io.colom.run.RunFile;
import java.io.IOException;
import java.util.List;

/**
 * The finished run of a load, outside the tree.
 *
 * @param target the configuration that the load began under
 * @param createsTable whether the edit that commits the run also creates its table
 * @param runs has the run, if that has any entries. A commit empties the list once the files are the store's to keep or
 *     delete, even if it then throws
 */
public record LoadedRun(KeyspaceConfig target, boolean createsTable, List<Run> runs) {
    List<RunFile> files() {
        return runs.isEmpty() ? List.of() : runs.getFirst().files();
    }

    /** Takes the runs that are to be committed together. */
    public interface Committing {
        void commit(List<LoadedRun> loads) throws IOException;
    }
}
