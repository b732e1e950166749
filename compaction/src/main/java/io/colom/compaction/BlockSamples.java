package io.colom.compaction;

import io.colom.run.RunFile;
import java.util.List;
import java.util.function.ObjIntConsumer;

/** Picks blocks that are spread evenly over some files. */
final class BlockSamples {
    private BlockSamples() {}

    /** The number of blocks that {@link #forEach} picks, which is less than asked for if the files have fewer. */
    static int count(List<RunFile> files, int wanted) {
        return (int) Math.min(wanted, blocksOf(files));
    }

    /** Hands over, in order, the first block of each of so many equal stretches. */
    static void forEach(List<RunFile> files, int wanted, ObjIntConsumer<RunFile> action) {
        long blocks = blocksOf(files);
        int taken = count(files, wanted);
        for (long i = 0; i < taken; i++) {
            long block = i * blocks / taken;
            int file = 0;
            while (block >= files.get(file).summary().blocks()) {
                block -= files.get(file++).summary().blocks();
            }
            action.accept(files.get(file), (int) block);
        }
    }

    static long blocksOf(List<RunFile> files) {
        return files.stream().mapToLong(file -> file.summary().blocks()).sum();
    }
}
