package io.colom.bench.lossy;

import java.util.SplittableRandom;

/** Made-up readings that use all their digits. Each sensor takes four kinds of signal in turn. */
final class SensorStream {
    private static final int READINGS_PER_KIND = 50_000;

    private final SplittableRandom random;
    private final int sensor;
    private double level;
    private int count;

    SensorStream(int sensor) {
        this.sensor = sensor;
        random = new SplittableRandom(sensor);
    }

    static double[] of(int sensor, int size) {
        SensorStream stream = new SensorStream(sensor);
        double[] values = new double[size];
        for (int i = 0; i < size; i++) {
            values[i] = stream.next();
        }
        return values;
    }

    /** A daily wave, a drift, a machine that switches between states, or a vibration; each with some noise. */
    private double next() {
        int time = count++;
        double noise = random.nextGaussian() / 20;
        return switch ((sensor + time / READINGS_PER_KIND) % 4) {
            case 0 -> 20 + 6 * Math.sin(time * 2 * Math.PI / 1440) + noise;
            case 1 -> {
                level = 0.9995 * level + 3 * noise;
                yield 20 + level;
            }
            case 2 -> {
                level = random.nextInt(300) == 0 ? 4 * random.nextInt(-2, 3) : level;
                yield 20 + level + noise;
            }
            default -> 20 + 4 * Math.sin(time / 3.1) + 2 * Math.sin(time / 1.3) + noise;
        };
    }
}
