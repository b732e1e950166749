package io.colom.codecs.kernel;

/**
 * Judges, from rounds in which both forms of the kernels do the same work, whether the vector form is the quicker. For
 * one thread.
 *
 * <p>A busy machine can stretch any one timing but never shorten it, so only each form's best time counts. The vector
 * form must also keep its lead for many rounds, in which the portable form has its turn with the compiler.
 */
final class KernelRace {
    static final int ROUNDS_IN_THE_LEAD = 64;

    private long bestVectorNanos = Long.MAX_VALUE;
    private long bestPortableNanos = Long.MAX_VALUE;
    private int roundsInTheLead;

    /** Records one round's times, and returns whether the vector form has now led for long enough. */
    boolean vectorHasWon(long vectorNanos, long portableNanos) {
        bestVectorNanos = Math.min(bestVectorNanos, vectorNanos);
        bestPortableNanos = Math.min(bestPortableNanos, portableNanos);
        roundsInTheLead = bestVectorNanos < bestPortableNanos ? roundsInTheLead + 1 : 0;
        return roundsInTheLead >= ROUNDS_IN_THE_LEAD;
    }
}
