package io.colom.engine.merge;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.choose.ColumnRecoder;
import io.colom.codecs.column.WordColumn;
import io.colom.codecs.lossy.LossyBandit;
import io.colom.codecs.lossy.LossyCodec;
import io.colom.compaction.OutputFiles;
import io.colom.compaction.Recoding;
import io.colom.records.ColumnBatch;
import io.colom.records.FieldRecoder;
import io.colom.records.Traits;
import io.colom.run.FileId;
import io.colom.run.RunFile;
import io.colom.run.RunFileRecoder;
import io.colom.run.WriteOptions;
import io.colom.run.fs.WritableFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.ToDoubleBiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Carries out the {@link Recoding}s of one table, and keeps what its bandits have learned and what the application has
 * asked of them. Thread-safe.
 */
public final class Recoder {
    private final Consumer<RuntimeException> failures;
    private final Map<Integer, Steering> steerings = new ConcurrentHashMap<>();
    private final Map<Integer, Learner> learners = new ConcurrentHashMap<>();

    /**
     * What the application wants of one column's bandit, until the store is closed.
     *
     * @param loss its own measure, or null for the one that the column's traits name
     */
    public record Steering(@Nullable ToDoubleBiFunction<double[], double[]> loss, Set<LossyCodec> codecs) {
        public static final Steering NONE = new Steering(null, EnumSet.allOf(LossyCodec.class));
    }

    /** A bandit, and what it was made for. It is used under its own lock. */
    private record Learner(Traits traits, Steering steering, LossyBandit bandit) {}

    /** Opens a file that has been written. */
    public interface Opener {
        RunFile open(FileId id) throws IOException;
    }

    private record Place(int block, int field) {}

    /** Takes what is told of the exceptions that an application's measure throws. */
    Recoder(Consumer<RuntimeException> failures) {
        this.failures = failures;
    }

    public Steering steeringOf(int field) {
        return steerings.getOrDefault(field, Steering.NONE);
    }

    public void steer(int field, Steering steering) {
        steerings.put(field, steering);
    }

    /** Writes one file of a plan again, and gives the copy open. */
    public RunFile recode(
            Recoding plan,
            RunFile file,
            OutputFiles.Created target,
            WriteOptions options,
            Opener opener,
            BooleanSupplier cancelled)
            throws IOException {
        ColumnRecoder columns = new ColumnRecoder();
        List<Place> spent = new ArrayList<>();
        IntFunction<FieldRecoder> recoders = block -> (rows, field, out) -> {
            if (cancelled.getAsBoolean()) {
                throw new CancellationException();
            }
            Traits traits = plan.layout().field(field).traits();
            int sizeBytes = rows.sizeBytes(field);
            int targetBytes = traits.isLossy() ? plan.targetBytes(file, block, rows, field) : sizeBytes;
            boolean isDue = targetBytes < sizeBytes;
            boolean isRecoded = isDue && recode(columns, rows, field, traits, targetBytes, out);
            if (traits.isLossy() && (isDue ? !isRecoded : plan.isSpent(file, block, field))) {
                spent.add(new Place(block, field));
            }
            return isRecoded;
        };
        FileId id;
        try (WritableFile written = target.file()) {
            id = RunFileRecoder.recode(file, recoders, written, target.number(), options);
        }
        RunFile copy = opener.open(id);
        copy.use().copyTimes(file.use());
        spent.forEach(place -> plan.markSpent(copy, place.block, place.field));
        return copy;
    }

    private boolean recode(
            ColumnRecoder columns, ColumnBatch rows, int field, Traits traits, int targetBytes, ByteSink out) {
        WordColumn column = (WordColumn) Objects.requireNonNull(rows.column(field));
        if (Double.isFinite(traits.maxError()) && rows.willBeRecut()) {
            // Only BUFF can join the parts of sections again without more error.
            LossyBandit buff = new LossyBandit(traits.loss(), Set.of(LossyCodec.BUFF));
            return columns.recode(column, rows.sizeBytes(field), targetBytes, traits.maxError(), buff, out);
        }
        Steering steering = steeringOf(field);
        LossyBandit bandit = learners.compute(
                        field,
                        (_, old) -> old != null && old.traits.equals(traits) && old.steering.equals(steering)
                                ? old
                                : new Learner(
                                        traits, steering, new LossyBandit(lossOf(traits, steering), steering.codecs)))
                .bandit;
        synchronized (bandit) {
            return columns.recode(column, rows.sizeBytes(field), targetBytes, traits.maxError(), bandit, out);
        }
    }

    /** An application's measure gets copies, and the stored one stands in where it throws. */
    private ToDoubleBiFunction<double[], double[]> lossOf(Traits traits, Steering steering) {
        ToDoubleBiFunction<double[], double[]> own = steering.loss;
        if (own == null) {
            return traits.loss();
        }
        return (before, after) -> {
            try {
                return Math.abs(own.applyAsDouble(before.clone(), after.clone()));
            } catch (RuntimeException e) {
                failures.accept(e);
                return traits.loss().applyAsDouble(before, after);
            }
        };
    }
}
