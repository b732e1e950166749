package io.colom.tests.fuzz;

import io.colom.codecs.bytes.MalformedDataException;
import java.io.IOException;
import java.util.List;

/** Some decoders under test, and how to feed them any bytes. */
interface Decoder {
    /** Inputs that our own writers made, the same each time. */
    List<byte[]> samples();

    /** Reads the input in every way that the store would. */
    void decode(byte[] input) throws IOException;

    /** Whether this is how they may refuse an input. Those who call a codec translate both kinds. */
    default boolean refusesWith(RuntimeException thrown) {
        return thrown instanceof MalformedDataException || thrown instanceof IndexOutOfBoundsException;
    }
}
