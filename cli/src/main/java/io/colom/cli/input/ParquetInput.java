package io.colom.cli.input;

import io.colom.cli.parquet.ParquetColumn;
import io.colom.cli.parquet.ParquetRows;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;
import org.jspecify.annotations.Nullable;

/** A Parquet file, whose cells have their types already. */
final class ParquetInput implements Input {
    private final Source source;

    ParquetInput(Source source, ReadOptions options) {
        this.source = source;
        if (options.describesDelimitedFile()) {
            throw new InputException(
                    source.name() + " is read as Parquet, which has no title, footer or delimiter; drop those options");
        }
    }

    @Override
    public InputRows open(String activity) throws IOException {
        Source.Pass pass = source.openSeekable(activity);
        try {
            ParquetRows rows = new ParquetRows(new PassFile(pass, name()));
            if (rows.columns().size() > InputRow.MAX_COLUMNS) {
                throw new IOException("it has more than " + InputRow.MAX_COLUMNS + " columns");
            }
            return new Rows(rows);
        } catch (IOException e) {
            pass.close();
            throw unreadable(e);
        }
    }

    private InputException unreadable(IOException cause) {
        return new InputException(name() + " cannot be read as Parquet: " + cause.getMessage(), cause);
    }

    @Override
    public String name() {
        return source.name();
    }

    @Override
    public String rowWord() {
        return "row";
    }

    @Override
    public char delimiter() {
        return ',';
    }

    private final class Rows implements InputRows {
        private final ParquetRows rows;
        private final List<String> names;
        private long count;

        Rows(ParquetRows rows) {
            this.rows = rows;
            names = rows.columns().stream().map(ParquetColumn::name).toList();
        }

        @Override
        public @Nullable InputRow next() {
            try {
                @Nullable Object[] values = rows.next();
                return values == null
                        ? null
                        : new InputRow(
                                ++count, Arrays.stream(values).map(Cell::of).toList());
            } catch (IOException e) {
                throw unreadable(e);
            }
        }

        @Override
        public long skipAll() {
            return rows.rowCount() - count;
        }

        @Override
        public List<String> names() {
            return names;
        }

        @Override
        public List<ParquetColumn> typedColumns() {
            return rows.columns();
        }

        @Override
        public long namesLine() {
            return 0;
        }

        @Override
        public boolean isHeaderless() {
            return false;
        }

        @Override
        public void close() throws IOException {
            rows.close();
        }
    }

    /** One pass, as the library reads a file. */
    private record PassFile(Source.Pass pass, String name) implements InputFile {
        @Override
        public long getLength() {
            return pass.sizeBytes;
        }

        @Override
        public SeekableInputStream newStream() {
            return new DelegatingSeekableInputStream(pass) {
                @Override
                public long getPos() {
                    return pass.position;
                }

                @Override
                public void seek(long position) {
                    pass.position = position;
                }
            };
        }

        @Override
        public String toString() {
            return name;
        }
    }
}
