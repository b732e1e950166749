package io.colom.bench.codecs;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToDoubleFunction;

/** Columns of numbers to train on. Each draws a shape and then some flaws, so that hardly two are of a kind. */
final class MadeUpNumbers {
    private final Random random;
    private final int size;

    MadeUpNumbers(Random random, int size) {
        this.random = random;
        this.size = size;
    }

    /** Spread evenly over the orders of magnitude. */
    static double magnitude(Random random, double least, double greatest) {
        return least * StrictMath.pow(greatest / least, random.nextDouble());
    }

    private double magnitude(double least, double greatest) {
        return magnitude(random, least, greatest);
    }

    private double gaussian() {
        return random.nextGaussian();
    }

    private boolean chance(double probability) {
        return random.nextDouble() < probability;
    }

    /** None is negative. */
    long[] integers() {
        long[] values = shape();
        if (chance(0.2)) {
            long[] other = shape();
            mix(values, other, chance(0.5) ? magnitude(0.001, 0.5) : 0.5, chance(0.5) ? 1 : magnitude(2, 2000));
        }
        if (chance(0.15)) {
            long[] usual = new long[size];
            Arrays.fill(usual, chance(0.5) ? 0 : values[0]);
            mix(values, usual, 1 - magnitude(0.005, 0.7), magnitude(1, 30));
        }
        if (chance(0.15)) {
            double runLength = magnitude(1.2, 300);
            for (int i = 1; i < size; i++) {
                values[i] = chance(1 / runLength) ? values[i] : values[i - 1];
            }
        }
        if (chance(0.12)) {
            Arrays.sort(values);
        }
        long least = Arrays.stream(values).min().orElseThrow();
        long base = chance(0.5) ? 0 : (long) magnitude(1, 1e9);
        Arrays.setAll(values, i -> values[i] - least + base);
        return values;
    }

    /** Takes a share of the values from another series, in stretches of about a given length. */
    private void mix(long[] values, long[] other, double share, double stretch) {
        boolean fromOther = false;
        for (int i = 0; i < size; i++) {
            fromOther = chance(1 / stretch) ? chance(share) : fromOther;
            values[i] = fromOther ? other[i] : values[i];
        }
    }

    private long[] shape() {
        double scale = magnitude(1, chance(0.8) ? 1e5 : 1e13);
        double noise = magnitude(0.1, scale + 1);
        double period = magnitude(4, 3000);
        double drag = chance(0.4) ? 1 : 1 - magnitude(0.002, 0.4);
        double skew = magnitude(0.3, 3);
        double restart = magnitude(0.001, 0.4);
        long step = chance(0.6) ? 1 : (long) magnitude(1, 1000);
        long[] few = random.longs((long) magnitude(2, 3000), 0, 2 + (long) (scale * 30))
                .toArray();
        int kind = random.nextInt(12);
        long[] values = new long[size];
        double level = 0;
        for (int i = 0; i < size; i++) {
            level = switch (kind) {
                case 0 -> random.nextDouble() * 2 * scale;
                case 1 -> scale * gaussian();
                case 2 -> scale * StrictMath.exp(skew * gaussian());
                case 3, 4 -> level * drag + noise * gaussian() * (chance(0.03) ? 4 * skew : 1);
                case 5 -> scale * StrictMath.sin(2 * Math.PI * i / period) + noise * gaussian();
                case 6 -> level - scale / 30 * StrictMath.log(1 - random.nextDouble());
                case 7 -> i * scale + noise * gaussian();
                case 8 -> chance(restart) ? (skew < 1 ? 0 : random.nextDouble() * scale) : level + (double) step;
                case 9 -> (double) (i % (long) period * step);
                default -> (double) few[(int) (few.length * StrictMath.pow(random.nextDouble(), 1 + 2 * skew * skew))];
            };
            values[i] = Math.round(Math.clamp(level, -1e15, 1e15));
        }
        return values;
    }

    double[] doubles() {
        long[] units = integers();
        double[] values = new double[size];
        IntToDoubleFunction usual = reading(units);
        IntToDoubleFunction rare = reading(chance(0.5) ? units : integers());
        double rareShare = chance(0.3) ? magnitude(0.001, 0.6) : 0;
        Arrays.setAll(values, i -> (chance(rareShare) ? rare : usual).applyAsDouble(i));
        return values;
    }

    /** Exact decimals, decimals that went through floats or arithmetic, conversions of units, and measurements. */
    private IntToDoubleFunction reading(long[] units) {
        double scale = StrictMath.pow(10, random.nextInt(chance(0.7) ? 4 : 9));
        long offset = chance(0.3) ? units[0] : 0;
        long step = chance(0.25) ? (long) magnitude(2, 200) : 1;
        double factor = magnitude(0.01, 100);
        IntToDoubleFunction number = i -> (double) ((units[i] - offset) * step);
        return switch (random.nextInt(10)) {
            case 0, 1 -> i -> (float) (number.applyAsDouble(i) / scale);
            case 2, 3 -> i -> number.applyAsDouble(i) * (1 / scale);
            case 4 -> i -> number.applyAsDouble(i) * factor;
            case 5 -> i -> (number.applyAsDouble(i) + random.nextDouble()) * factor;
            case 6 -> i -> (float) ((number.applyAsDouble(i) + random.nextDouble()) * factor);
            default -> i -> number.applyAsDouble(i) / scale;
        };
    }
}
