package io.colom.engine.merge;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.choose.ColumnRecoder;
import io.colom.codecs.column.WordColumn;
import io.colom.codecs.lossy.LossyBandit;
import io.colom.codecs.lossy.LossyCodec;
import io.colom.codecs.lossy.StandardLoss;
import io.colom.records.ColumnBatch;
import io.colom.records.Layout;
import io.colom.run.ColumnBlock;
import io.colom.run.RunFile;
import java.util.List;
import java.util.Set;

/**
 * Works out how small rows could become, by trial recodings that are thrown away. So a write that cannot fit is refused
 * before any value has been made coarser for it. For one thread.
 */
public final class LeastSize {
    private final Layout layout;
    private final ColumnRecoder columns = new ColumnRecoder();
    private final ByteSink scratch = new ByteSink();
    private final LossyBandit bounded = new LossyBandit(StandardLoss.VALUES, Set.of(LossyCodec.BUFF));
    private final LossyBandit unbounded = new LossyBandit(StandardLoss.VALUES, Set.of(LossyCodec.MEANS));

    public LeastSize(Layout layout) {
        this.layout = layout;
    }

    /** Whether recoding can free so many bytes of some files. It stops as soon as it knows that it can. */
    public boolean canFree(List<RunFile> files, long bytes) {
        long left = bytes - files.stream().mapToLong(RunFile::filterBytes).sum();
        for (RunFile file : layout.isLossy() ? files : List.<RunFile>of()) {
            for (int block = 0; left > 0 && block < file.summary().blocks(); block++) {
                try {
                    ColumnBlock section = file.peekColumns(block);
                    left -= section == null ? 0 : savingOf(section.rows());
                } catch (MalformedDataException | IndexOutOfBoundsException e) {
                    throw file.damage(block, e);
                }
            }
        }
        return left <= 0;
    }

    /** The bytes that recoding can free in a batch. */
    public long savingOf(ColumnBatch rows) {
        long saving = 0;
        for (int field : layout.lossyIds()) {
            double maxError = layout.field(field).traits().maxError();
            LossyBandit bandit = Double.isInfinite(maxError) ? unbounded : bounded;
            scratch.clear();
            if (rows.column(field) instanceof WordColumn column
                    && columns.recode(column, rows.sizeBytes(field), 0, maxError, bandit, scratch)) {
                saving += rows.sizeBytes(field) - scratch.size();
            }
        }
        return saving;
    }
}
