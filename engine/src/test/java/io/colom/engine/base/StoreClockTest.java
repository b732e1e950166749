package io.colom.engine.base;

import static io.colom.engine.base.StoreClock.PROBATION_MILLIS;
import static io.colom.engine.base.StoreClock.STANDSTILL_MILLIS;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;

/** When a jump of the clock comes to be trusted, under a timer that the test moves. */
class StoreClockTest {
    private static final long YEAR = Duration.ofDays(365).toMillis();
    private static final long SECOND = 1000;

    private long timer;
    private long lead = YEAR;
    private final StoreClock clock = new StoreClock(() -> Instant.ofEpochMilli(timer + lead), () -> timer);

    @Test
    void jumpIsTrustedAfterOneProbationAtTheEarliestAndTwoAtTheLatest() {
        run(PROBATION_MILLIS / 3);
        assertThat(lag()).isZero();

        lead += YEAR;

        run(PROBATION_MILLIS);
        assertThat(lag()).isEqualTo(YEAR);
        run(PROBATION_MILLIS);
        assertThat(lag()).isZero();
    }

    @Test
    void shortJumpsDoNotAddUp() {
        for (int i = 0; i < 10; i++) {
            lead += YEAR;
            run(PROBATION_MILLIS - SECOND);
            assertThat(lag()).isEqualTo(YEAR);
            lead -= YEAR;
            run(SECOND);
            assertThat(lag()).isZero();
        }
    }

    @Test
    void clockThatIsSetBackIsFollowedAtOnce() {
        lead -= YEAR;

        assertThat(lag()).isZero();
    }

    @Test
    void clockThatStandsStillIsSoonTrusted() {
        lead += YEAR;
        for (long still = 0; still < STANDSTILL_MILLIS; still += SECOND) {
            assertThat(lag()).isGreaterThan(YEAR / 2);
            timer += SECOND;
            lead -= SECOND;
        }

        assertThat(lag()).isZero();
    }

    private void run(long millis) {
        for (long end = timer + millis; timer < end; ) {
            timer += SECOND;
            clock.observe();
        }
    }

    private long lag() {
        return clock.millis() - clock.removalMillis(Long.MIN_VALUE);
    }
}
