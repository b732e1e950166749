package io.colom.cli.parquet;

import com.google.common.base.Throwables;
import java.io.Closeable;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.ByteBuffer;
import java.util.List;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.bytes.ByteBufferAllocator;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.MessageColumnIO;
import org.apache.parquet.io.RecordReader;
import org.jspecify.annotations.Nullable;

/**
 * One pass over the rows of a Parquet file, by one thread. Whatever is wrong with the file is an {@link IOException}
 * whose message can follow the file's name.
 */
public final class ParquetRows implements Closeable {
    private final RowGroupMemory memory = new RowGroupMemory();
    private final ParquetFileReader file;
    private final List<ParquetColumn> columns;
    private final MessageColumnIO columnIo;
    private final RowAssembler assembler;
    private @Nullable RecordReader<@Nullable Object[]> group;
    private long rowsLeftInGroup;

    /** Reads the footer. If that fails, the caller closes the file's stream. */
    public ParquetRows(InputFile input) throws IOException {
        try {
            file = ParquetFileReader.open(
                    input,
                    ParquetReadOptions.builder(new PlainParquetConfiguration())
                            .withCodecFactory(new PageCodecs())
                            .withAllocator(memory)
                            .usePageChecksumVerification()
                            .build());
            FileMetaData footer = file.getFileMetaData();
            columns = footer.getSchema().getFields().stream()
                    .map(ParquetColumn::of)
                    .toList();
            columnIo = new ColumnIOFactory(footer.getCreatedBy()).getColumnIO(footer.getSchema());
            assembler = new RowAssembler(
                    footer.getSchema(), !footer.getKeyValueMetaData().containsKey(ParquetOutput.FINITE_TIMES));
        } catch (IOException | RuntimeException e) {
            memory.free();
            throw new IOException("it is another kind of file, or is cut short, damaged or encrypted", e);
        }
        memory.free();
        for (BlockMetaData rowGroup : file.getRowGroups()) {
            for (ColumnChunkMetaData chunk : rowGroup.getColumns()) {
                check(chunk, input.getLength());
            }
        }
    }

    private static void check(ColumnChunkMetaData chunk, long fileBytes) throws IOException {
        if (chunk.isEncrypted()) {
            throw new IOException("it is encrypted");
        }
        if (!PageCodecs.READ.contains(chunk.getCodec())) {
            throw new IOException("it is compressed with " + chunk.getCodec() + ", and not one of " + PageCodecs.READ);
        }
        if (chunk.getStartingPos() < 0 || chunk.getTotalSize() > fileBytes - chunk.getStartingPos()) {
            throw new IOException("it is damaged: a column lies outside it");
        }
    }

    public List<ParquetColumn> columns() {
        return columns;
    }

    public long rowCount() {
        return file.getRecordCount();
    }

    /** The values of the next row, or null at the end. */
    public @Nullable Object @Nullable [] next() throws IOException {
        try {
            while (group == null || rowsLeftInGroup == 0) {
                memory.free();
                PageReadStore pages = file.readNextRowGroup();
                if (pages == null) {
                    return null;
                }
                rowsLeftInGroup = pages.getRowCount();
                group = columnIo.getRecordReader(pages, assembler);
            }
            rowsLeftInGroup--;
            return group.read();
        } catch (IOException | RuntimeException e) {
            String cause = Throwables.getRootCause(e).getMessage();
            throw new IOException(
                    "it is damaged"
                            + (cause == null
                                    ? ""
                                    : ": " + cause.lines().findFirst().orElse("")),
                    e);
        }
    }

    @Override
    public void close() throws IOException {
        try {
            file.close();
        } finally {
            memory.free();
        }
    }

    /** The library reads a row group whole, and the file's writer chose its size. So it stays off the heap. */
    private static final class RowGroupMemory implements ByteBufferAllocator {
        private @Nullable Arena arena;

        @Override
        @SuppressWarnings("MustBeClosedChecker") // Closed by free().
        public ByteBuffer allocate(int size) {
            if (arena == null) {
                arena = Arena.ofConfined();
            }
            return arena.allocate(size).asByteBuffer();
        }

        @Override
        public void release(ByteBuffer buffer) {}

        @Override
        public boolean isDirect() {
            return true;
        }

        void free() {
            if (arena != null) {
                arena.close();
                arena = null;
            }
        }
    }
}
