package io.colom.bench.suites;

import com.google.common.base.Splitter;
import com.google.common.io.Resources;
import io.colom.table.Row;
import io.colom.table.Schema;
import io.colom.table.Type;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.LongStream;

/**
 * A made-up table of web events: wide, with skewed ids, long strings and some nulls. The same scale gives the same
 * rows.
 */
final class WebEvents {
    private static final int ROWS_PER_SCALE = 3_000_000;
    private static final Instant START = Instant.parse("2026-03-01T00:00:00Z");
    private static final long SPAN_MICROS = Duration.ofDays(30).toNanos() / 1000;
    private static final List<String> KINDS =
            List.of("view", "scroll", "click", "search", "add_to_cart", "checkout", "sign_in", "error");
    private static final List<String> BROWSERS =
            List.of("Chrome", "Safari", "Firefox", "Edge", "Opera", "Samsung Internet");
    private static final List<String> SYSTEMS = List.of("Android", "Windows", "iOS", "macOS", "Linux");
    private static final List<Integer> STATUSES = List.of(200, 200, 200, 304, 302, 404, 403, 500, 503);
    private static final List<Integer> WIDTHS = List.of(1920, 390, 1366, 412, 1536, 360, 1440, 2560, 768, 1280);
    private static final List<String> SYLLABLES =
            Splitter.on(' ').splitToList("ra to mi ken sol va den lu par no ti bel gor sha win fe ox qui ban dri");

    private static final Schema SCHEMA = Schema.builder()
            .key("event_id", Type.LONG)
            .column("event_time", Type.TIMESTAMP)
            .column("event_date", Type.DATE)
            .column("site_id", Type.INT)
            .column("user_id", Type.LONG)
            .column("session_id", Type.LONG)
            .column("client_ip", Type.INT)
            .column("region_id", Type.INT)
            .column("country", Type.STRING)
            .column("kind", Type.STRING)
            .column("url", Type.STRING)
            .column("referrer", Type.STRING)
            .column("title", Type.STRING)
            .column("search_phrase", Type.STRING)
            .column("browser", Type.STRING)
            .column("os", Type.STRING)
            .column("user_agent", Type.STRING)
            .column("screen_width", Type.INT)
            .column("is_mobile", Type.BOOLEAN)
            .column("status", Type.INT)
            .column("bytes_sent", Type.LONG)
            .column("latency_ms", Type.DOUBLE)
            .column("revenue", Type.decimal(12, 2))
            .column("campaign_id", Type.INT)
            .build();

    private WebEvents() {}

    static Suite.Contents table(double scale) {
        long rows = Math.round(ROWS_PER_SCALE * scale);
        return new Suite.Contents(
                "events",
                SCHEMA,
                () -> LongStream.range(0, rows).mapToObj(id -> row(id, rows)).iterator());
    }

    private static Row row(long id, long rows) {
        SplittableRandom event = new SplittableRandom(id);
        long user = skewed(event, rows / 2, 2);
        long page = skewed(event, rows / 3, 5);
        SplittableRandom ofUser = new SplittableRandom(~user);
        Instant time = START.plus(
                (long) ((double) SPAN_MICROS * ((double) id + event.nextDouble()) / (double) rows), ChronoUnit.MICROS);
        long region = skewed(ofUser, 3000, 4);
        String browser = pick(ofUser, BROWSERS);
        String system = pick(ofUser, SYSTEMS);
        String kind = pick(event, KINDS);
        int width = pick(ofUser, WIDTHS);
        return Row.of(
                id,
                time,
                LocalDate.ofInstant(time, ZoneOffset.UTC),
                siteOf(page),
                ofUser.nextLong(),
                new SplittableRandom(31 * user + time.getEpochSecond() / 7200).nextLong(),
                ofUser.nextInt(),
                (int) region,
                "" + (char) ('A' + region % 13) + (char) ('A' + region % 11),
                kind,
                url(page),
                event.nextInt(3) == 0 ? null : url(skewed(event, rows / 3, 6)),
                words(new SplittableRandom(page), 8, " "),
                event.nextInt(7) == 0 ? words(new SplittableRandom(skewed(event, rows / 4, 3)), 3, " ") : "",
                browser,
                system,
                "Mozilla/5.0 (" + system + "; rev " + ofUser.nextInt(20) + ") Engine/537.36 (like Gecko) " + browser
                        + "/" + (100 + ofUser.nextInt(40)) + ".0",
                width,
                width < 800,
                pick(event, STATUSES),
                200 + skewed(event, 2_000_000, 6),
                Math.round(100 * Math.exp(4 + event.nextGaussian())) / 100.0,
                kind.equals("checkout") ? BigDecimal.valueOf(99 + skewed(event, 100_000, 3), 2) : null,
                event.nextInt(12) == 0 ? Integer.valueOf((int) skewed(event, 200, 2)) : null);
    }

    /** Draws a number below a bound. The greater the power, the commoner are the least. */
    private static long skewed(SplittableRandom random, long bound, int power) {
        return (long) ((double) bound * StrictMath.pow(random.nextDouble(), power));
    }

    private static <T> T pick(SplittableRandom random, List<T> choices) {
        return choices.get((int) skewed(random, choices.size(), 3));
    }

    private static int siteOf(long page) {
        return (int) skewed(new SplittableRandom(3 * page + 1), 5000, 4);
    }

    private static String url(long page) {
        return "https://www." + words(new SplittableRandom(-siteOf(page)), 2, "-") + ".example/"
                + words(new SplittableRandom(7 * page), 5, "/") + "?item=" + page;
    }

    private static String words(SplittableRandom random, int count, String separator) {
        StringBuilder text = new StringBuilder();
        for (int word = 0; word < count; word++) {
            text.append(word == 0 ? "" : separator);
            for (int syllables = 2 + random.nextInt(3); syllables > 0; syllables--) {
                text.append(SYLLABLES.get((int) skewed(random, SYLLABLES.size(), 2)));
            }
        }
        return text.toString();
    }

    /** Reads the queries, each of which follows a comment with its name. */
    static Map<String, String> queries() throws IOException {
        Map<String, String> queries = new LinkedHashMap<>();
        String all = Resources.toString(Resources.getResource(WebEvents.class, "events.sql"), StandardCharsets.UTF_8);
        for (String query : Splitter.on("-- ").omitEmptyStrings().split(all)) {
            queries.put(
                    query.substring(0, query.indexOf('\n')).strip(),
                    query.substring(query.indexOf('\n')).strip());
        }
        return queries;
    }
}
