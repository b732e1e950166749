package io.colom.bench.codecs;

import java.util.List;

/**
 * How one codec did on one column. Times are nanoseconds for each row of the column, but a get's is for one get. Zero
 * stands for what was not measured.
 *
 * @param encodings those that the codec came to, commonest first
 */
public record CodecFigures(
        String codec,
        List<String> encodings,
        long bytes,
        double encode,
        double decode,
        double get,
        double equality,
        double range) {}
