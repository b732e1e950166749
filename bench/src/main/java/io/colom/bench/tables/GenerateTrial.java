package io.colom.bench.tables;

import io.colom.bench.TpchText;
import io.colom.bench.Trial;
import io.colom.bench.Units;
import io.trino.tpch.Distributions;
import io.trino.tpch.LineItem;
import io.trino.tpch.LineItemGenerator;
import io.trino.tpch.TextPool;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;

/** Writes the files of a {@link Dataset}, and works out the answers as the rows go by. */
record GenerateTrial(String folder, double scale) implements Trial<Dataset> {

    private static final int ONE_OVERWRITE_IN = 100;
    private static final int ONE_WANTED_IN = 20;
    private static final long SEED = 1;

    @Override
    public Dataset run(Path dir) throws IOException {
        Distributions distributions = Distributions.getDefaultDistributions();
        TextPool text = TpchText.at(scale);
        SplittableRandom random = new SplittableRandom(SEED);
        LineItems items = new LineItems();
        Reckoning totals = new Reckoning();
        Reckoning changedTotals = new Reckoning();
        List<byte[]> changed = new ArrayList<>();
        List<byte[]> wanted = new ArrayList<>();
        long count = 0;
        long lastOrder = 0;
        try (RowFile rows = new RowFile(Path.of(folder, Dataset.ROWS));
                Writer csv = openCsv(Dataset.CSV)) {
            for (LineItem item : new LineItemGenerator(scale, 1, 1, distributions, () -> text)) {
                byte[] row = PackedRow.pack(item);
                rows.add(row);
                csv.write(LineItems.csvLine(items.row(row)));
                totals.add(row);
                if (random.nextInt(ONE_OVERWRITE_IN) == 0) {
                    changed.add(PackedRow.changed(row));
                    changedTotals.add(changed.getLast());
                } else {
                    changedTotals.add(row);
                }
                if (random.nextInt(ONE_WANTED_IN) == 0) {
                    wanted.add(row);
                }
                count++;
                lastOrder = item.orderKey();
            }
        }
        writeShuffled(wanted, Dataset.WANTED_ROWS, random);
        writeShuffled(changed, Dataset.CHANGED_ROWS, random);
        try (Writer csv = openCsv(Dataset.CHANGED_CSV)) {
            for (byte[] row : changed) {
                csv.write(LineItems.csvLine(items.row(row)));
            }
        }
        System.err.println(Units.whole((double) count) + " rows");
        return new Dataset(folder, count, changed.size(), lastOrder, totals.answers(), changedTotals.answers());
    }

    private Writer openCsv(String name) throws IOException {
        return Files.newBufferedWriter(Path.of(folder, name)).append(LineItems.CSV_HEADER + "\n");
    }

    private void writeShuffled(List<byte[]> rows, String name, SplittableRandom random) throws IOException {
        Collections.shuffle(rows, random);
        try (RowFile file = new RowFile(Path.of(folder, name))) {
            for (byte[] row : rows) {
                file.add(row);
            }
        }
    }
}
