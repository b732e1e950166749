package io.colom.codecs;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** Kernels on the Vector API. No other class may name that API, which is absent unless the JVM is told to add it. */
final class VectorKernels implements Kernels {
    private static final VectorSpecies<Byte> BYTES =
            ByteVector.SPECIES_PREFERRED.vectorBitSize() > 512 ? ByteVector.SPECIES_512 : ByteVector.SPECIES_PREFERRED;

    static boolean hardwareHasVectors() {
        return BYTES.vectorBitSize() >= 128;
    }

    @Override
    public String description() {
        return "vector, " + BYTES.vectorBitSize() + " bits";
    }

    @Override
    public int countIntsBelow(byte[] node, int bound) {
        int count = 0;
        for (int at = 0; at < NODE_LANES * Integer.BYTES; at += BYTES.length()) {
            count += ByteVector.fromArray(BYTES, node, at)
                    .reinterpretAsInts()
                    .compare(VectorOperators.ULT, bound)
                    .trueCount();
        }
        return count;
    }

    @Override
    public int countLongsBelow(byte[] node, long bound) {
        int count = 0;
        for (int at = 0; at < NODE_LANES * Long.BYTES; at += BYTES.length()) {
            count += ByteVector.fromArray(BYTES, node, at)
                    .reinterpretAsLongs()
                    .compare(VectorOperators.ULT, bound)
                    .trueCount();
        }
        return count;
    }
}
