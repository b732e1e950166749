package io.colom.bench.tables;

import io.colom.bench.Contender;
import io.colom.bench.Trial;
import io.colom.bench.score.Findings;
import java.io.IOException;
import java.nio.file.Path;

/** Builds an engine's stores, or measures it on them. */
record SubjectTrial(String engine, Subject.Task task, boolean building) implements Trial<Findings> {
    @Override
    public Findings run(Path dir) throws IOException, InterruptedException {
        Subject subject = switch (engine) {
            case Contender.COLOM -> new ColomSubject(task);
            case Contender.ROCKSDB -> new RocksSubject(task);
            default -> new DuckSubject(task);
        };
        return building ? subject.build() : subject.measure(dir);
    }
}
