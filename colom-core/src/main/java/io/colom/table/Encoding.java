package io.colom.table;

import io.colom.codecs.column.Codec;
import io.colom.records.Kind;
import java.util.List;
import java.util.Objects;

/**
 * An encoding to which a column can be pinned. Immutable. All are lossless. The store still chooses how the parts of
 * one are encoded, such as a dictionary's codes. Later releases may add more.
 *
 * @see Schema.Builder#pin
 */
public final class Encoding {
    /** For any type: numbers in as many bits as their span needs, and strings as they are. */
    public static final Encoding PLAIN = new Encoding(Codec.PLAIN);

    /** For any type: each distinct value once, in order, and a code for each row. */
    public static final Encoding DICTIONARY = new Encoding(Codec.DICTIONARY);

    /**
     * For strings and bytes: a mostly order-preserving dictionary that the sections of a file share. Once that is full,
     * a section with new values has a dictionary of its own.
     */
    public static final Encoding MOP = new Encoding(Codec.MOP);

    /** For all but strings and bytes: each run of equal values once. */
    public static final Encoding RUN_LENGTH = new Encoding(Codec.RUN_LENGTH);

    /** For all but strings and bytes: the differences between neighbours. */
    public static final Encoding DELTA = new Encoding(Codec.DELTA);

    /** For all but strings and bytes: fitted lines, and the errors from them. */
    public static final Encoding LECO = new Encoding(Codec.LECO);

    /** For doubles: decimal numbers in planes of bytes, which filters read only as far as they must. */
    public static final Encoding BUFF = new Encoding(Codec.BUFF);

    /** For doubles: decimal numbers in any encoding of integers. */
    public static final Encoding ALP = new Encoding(Codec.ALP);

    /** For doubles: the high bits in any encoding of integers, and the low bits as they are. */
    public static final Encoding BIT_SPLIT = new Encoding(Codec.BIT_SPLIT);

    /** For strings and bytes: one-byte codes for common pieces of text. */
    public static final Encoding SYMBOLS = new Encoding(Codec.SYMBOLS);

    /** For strings and bytes: each value compressed alone, against a sample of the others. */
    public static final Encoding LZ4 = new Encoding(Codec.LZ4);

    /** For strings and bytes: inferred patterns, with a sub-column for each field. Plain where there is none. */
    public static final Encoding PATTERN = new Encoding(Codec.PATTERN);

    /** For any type, under {@link Aim#SIZE} only: pages of up to 64 KiB. Plain around a value that is longer. */
    public static final Encoding DEFLATE = new Encoding(Codec.DEFLATE);

    private static final List<Encoding> ALL = List.of(
            PLAIN, DICTIONARY, MOP, RUN_LENGTH, DELTA, LECO, BUFF, ALP, BIT_SPLIT, SYMBOLS, LZ4, PATTERN, DEFLATE);

    private final Codec codec;

    private Encoding(Codec codec) {
        this.codec = codec;
    }

    /**
     * The encoding of this name, in any case.
     *
     * @throws IllegalArgumentException if there is none
     */
    public static Encoding parse(String name) {
        Objects.requireNonNull(name, "the name is null");
        return ALL.stream()
                .filter(encoding -> encoding.name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("there is no encoding '" + name + "' among " + ALL));
    }

    /** The name of its constant. */
    public String name() {
        return codec.name();
    }

    boolean holds(Type type) {
        return Kind.valueOf(type.name()).fits(codec);
    }

    @Override
    public String toString() {
        return name();
    }
}
