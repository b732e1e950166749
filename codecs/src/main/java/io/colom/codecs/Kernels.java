package io.colom.codecs;

/** The loops that have a Vector API form and a portable twin. Both give the same answers. */
public sealed interface Kernels permits PortableKernels, VectorKernels {
    /** The form in use, chosen once. */
    Kernels ACTIVE = KernelChoice.choose();

    /** How many lanes a node of a search tree holds. */
    int NODE_LANES = 32;

    /** Names the form, for people. */
    String description();

    /** How many of a node's ascending, unsigned 32-bit lanes are less than {@code bound}. */
    int countIntsBelow(byte[] node, int bound);

    /** How many of a node's ascending, unsigned 64-bit lanes are less than {@code bound}. */
    int countLongsBelow(byte[] node, long bound);
}
