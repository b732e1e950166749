package io.colom.codecs.bytes;

/** Thrown for bytes that no encoder could have written. Callers that know the file add its name. */
public final class MalformedDataException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public MalformedDataException(String reason) {
        super(reason);
    }
}
