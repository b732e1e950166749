package io.colom.query.function;

import io.colom.codecs.column.Excerpt;
import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Constant;
import io.colom.query.expr.Excerpted;
import io.colom.query.expr.Term;
import io.colom.query.typing.Logic;
import io.colom.query.typing.Terms;
import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** The functions of strings. They count characters as code points, and work on UTF-8 where that is simple. */
final class StringFunctions {
    /** The most characters that repeating or padding makes, since a whole batch of such strings is held at once. */
    private static final int MAX_MADE_CHARACTERS = 10_000;

    private StringFunctions() {}

    static @Nullable Term bind(Call call) {
        return switch (call.name) {
            case "length", "len", "char_length" ->
                call.rows(DataType.LONG, Length.IN_CHARACTERS, call.takes(1).text(0));
            case "strlen" -> bytes(call, call.takes(1).text(0));
            case "octet_length" -> bytes(call, call.casts.expect(call.only(), DataType.BYTES));
            case "lower", "lcase" -> lower(call, call.takes(1).text(0));
            case "upper", "ucase" ->
                call.rows(
                        DataType.STRING,
                        (in, row, out) -> Utf8.changeCase(in[0], row, true, out),
                        call.takes(1).text(0));
            case "substr", "substring" -> substring(call.takes(2, 3));
            case "left" -> side(call, true);
            case "right" -> side(call, false);
            case "trim" -> trim(call, true, true);
            case "ltrim" -> trim(call, true, false);
            case "rtrim" -> trim(call, false, true);
            case "replace" ->
                call.rows(
                        DataType.STRING, StringFunctions::replace, call.takes(3).text(0), call.text(1), call.text(2));
            case "||" ->
                call.rows(
                        DataType.STRING,
                        (in, row, out) -> join(in, 0, row, out),
                        asTexts(call).toArray(Term[]::new));
            case "concat" -> call.allRows(DataType.STRING, (in, row, out) -> join(in, 0, row, out), asTexts(call));
            case "concat_ws" ->
                call.logic.onlyIf(
                        call.logic.isNotNull(call.takes(2, Integer.MAX_VALUE).text(0)),
                        call.allRows(DataType.STRING, (in, row, out) -> join(in, 1, row, out), asTexts(call)));
            case "split_part" ->
                call.rows(
                        DataType.STRING,
                        StringFunctions::splitPart,
                        excerpted(call.takes(3), partOf(call)),
                        call.text(1),
                        call.whole(2));
            case "strpos", "instr", "position" -> position(call.takes(2));
            case "contains" -> affix(call, "%", "%", String::contains);
            case "starts_with", "prefix" -> affix(call, "", "%", String::startsWith);
            case "ends_with", "suffix" -> affix(call, "%", "", String::endsWith);
            case "ilike_escape" -> likeInAnyCase(call.takes(3));
            default -> bindRare(call);
        };
    }

    /** Binds the functions that work on Java's strings, since their speed seldom matters. */
    private static @Nullable Term bindRare(Call call) {
        return switch (call.name) {
            case "reverse" ->
                call.casts.values(
                        "reverse",
                        call.takes(1).text(0),
                        DataType.STRING,
                        text -> new StringBuilder((String) text).reverse().toString());
            case "repeat" ->
                call.rows(
                        DataType.STRING, StringFunctions::repeat, call.takes(2).text(0), call.whole(1));
            case "lpad" -> pad(call, true);
            case "rpad" -> pad(call, false);
            case "ascii", "unicode" ->
                call.casts.values(
                        call.name,
                        call.takes(1).text(0),
                        DataType.INT,
                        text -> ((String) text).codePoints().findFirst().orElse(call.name.equals("ascii") ? 0 : -1));
            case "chr" ->
                call.casts.values(
                        "chr",
                        call.casts.cast(call.takes(1).whole(0), DataType.INT),
                        DataType.STRING,
                        code -> Character.toString((Integer) code));
            case "url_decode" ->
                call.casts.values(
                        "url_decode",
                        call.takes(1).text(0),
                        DataType.STRING,
                        text -> URLDecoder.decode(((String) text).replace("+", "%2B"), StandardCharsets.UTF_8));
            default -> null;
        };
    }

    private static Term bytes(Call call, Term operand) {
        return call.rows(DataType.LONG, Length.IN_BYTES, operand);
    }

    private static List<Term> asTexts(Call call) {
        return Terms.map(call.takes(1, Integer.MAX_VALUE).arguments, term -> call.casts.cast(term, DataType.STRING));
    }

    /** Joins the operands from {@code first} on that are not null. If that is one, operand zero goes between them. */
    private static void join(Vector[] in, int first, int row, Vector out) {
        boolean separates = false;
        for (int i = first; i < in.length; i++) {
            if (!in[i].isNull(row)) {
                if (separates) {
                    Utf8.append(in[0], in[0].start(row), in[0].end(row), out);
                }
                Utf8.append(in[i], in[i].start(row), in[i].end(row), out);
                separates = first > 0;
            }
        }
        out.endString(row);
    }

    private static Term substring(Call call) {
        Term length = call.has(2) ? call.whole(2) : call.terms.literal((long) Integer.MAX_VALUE);
        return call.rows(
                DataType.STRING,
                (in, row, out) -> {
                    long first = Math.clamp(in[1].words[row], Integer.MIN_VALUE, Integer.MAX_VALUE);
                    long count = Math.clamp(in[2].words[row], Integer.MIN_VALUE, Integer.MAX_VALUE);
                    long start = first < 0 ? Utf8.length(in[0], row) + first : first - 1;
                    Utf8.slice(in[0], row, Math.min(start, start + count), Math.max(start, start + count), out);
                },
                excerpted(call, characters(positive(call.whole(1)) - 1, positive(length))),
                call.whole(1),
                length);
    }

    /** Gives a call's first argument, of which it needs only an excerpt, if that is not null. */
    private static Term excerpted(Call call, @Nullable Excerpt excerpt) {
        Term text = call.text(0);
        return excerpt != null && text instanceof ColumnRef ? call.terms.pool.add(new Excerpted(text, excerpt)) : text;
    }

    private static @Nullable Excerpt characters(int from, int count) {
        return from < 0 || count == 0
                ? null
                : new Excerpt.Characters(from, (int) Math.min(Integer.MAX_VALUE, (long) from + count));
    }

    private static @Nullable Excerpt partOf(Call call) {
        int number = positive(call.whole(2));
        return number > 0
                        && call.text(1) instanceof Constant constant
                        && constant.value instanceof String delimiter
                        && Excerpt.Part.isDelimiter(delimiter)
                ? new Excerpt.Part(delimiter, number)
                : null;
    }

    /** Gives the value of a positive constant, and zero for any other term. */
    private static int positive(Term term) {
        return term instanceof Constant constant && constant.value instanceof Long value
                ? Math.clamp(value, 0, Integer.MAX_VALUE)
                : 0;
    }

    /** Takes some characters from one side; or for a negative count, all but so many from the other. */
    private static Term side(Call call, boolean isLeft) {
        Term wanted = call.takes(2).whole(1);
        return call.rows(
                DataType.STRING,
                (in, row, out) -> {
                    long length = Utf8.length(in[0], row);
                    long asked = Math.clamp(in[1].words[row], -length, length);
                    long count = in[1].words[row] < 0 ? length + asked : asked;
                    Utf8.slice(in[0], row, isLeft ? 0 : length - count, isLeft ? count : length, out);
                },
                excerpted(call, isLeft ? characters(0, positive(wanted)) : null),
                wanted);
    }

    private static Term trim(Call call, boolean left, boolean right) {
        Term characters = call.takes(1, 2).has(1) ? call.text(1) : call.terms.literal(Utf8.SPACES);
        return call.rows(
                DataType.STRING,
                (in, row, out) -> Utf8.trim(in[0], in[1], row, left, right, out),
                call.text(0),
                characters);
    }

    private static void replace(Vector[] in, int row, Vector out) {
        int at = in[0].start(row);
        int length = in[1].end(row) - in[1].start(row);
        for (int found; length > 0 && (found = Utf8.find(in[0], at, in[1], row)) >= 0; at = found + length) {
            Utf8.append(in[0], at, found, out);
            Utf8.append(in[2], in[2].start(row), in[2].end(row), out);
        }
        Utf8.append(in[0], at, in[0].end(row), out);
        out.endString(row);
    }

    private static void splitPart(Vector[] in, int row, Vector out) {
        int length = in[1].end(row) - in[1].start(row);
        long wanted = in[2].words[row];
        if (length == 0) {
            long place = wanted < 0 ? Utf8.length(in[0], row) + wanted : wanted - 1;
            Utf8.slice(in[0], row, place, place + 1, out);
            return;
        } else if (wanted < 0) {
            wanted += 2;
            for (int at = in[0].start(row); (at = Utf8.find(in[0], at, in[1], row)) >= 0; at += length) {
                wanted++;
            }
        }
        int start = in[0].start(row);
        int end = Utf8.find(in[0], start, in[1], row);
        for (; wanted > 1 && end >= 0; wanted--) {
            start = end + length;
            end = Utf8.find(in[0], start, in[1], row);
        }
        out.setString(row, in[0].strings.array(), start, wanted != 1 ? start : end < 0 ? in[0].end(row) : end);
    }

    private static Term position(Call call) {
        return call.rows(
                DataType.LONG,
                (in, row, out) -> {
                    int found = Utf8.find(in[0], in[0].start(row), in[1], row);
                    out.words[row] = found < 0 ? 0 : 1L + Utf8.count(in[0].strings.array(), in[0].start(row), found);
                },
                call.text(0),
                call.text(1));
    }

    /** Looks for a string within another. A constant one becomes a LIKE, which can use encodings and seek. */
    private static Term affix(Call call, String before, String after, BiPredicate<String, String> test) {
        if (call.takes(2).text(1) instanceof Constant constant && constant.value instanceof String literal) {
            String escaped = literal.replace("!", "!!").replace("%", "!%").replace("_", "!_");
            return call.logic.like(call.text(0), call.terms.literal(before + escaped + after), '!');
        }
        return call.rows(
                DataType.BOOLEAN,
                (in, row, out) -> out.words[row] = test.test(Call.string(in[0], row), Call.string(in[1], row)) ? 1 : 0,
                call.text(0),
                call.text(1));
    }

    private static Term lower(Call call, Term text) {
        return call.casts.rows(
                "lower", List.of(text), DataType.STRING, (in, row, out) -> Utf8.changeCase(in[0], row, false, out));
    }

    /**
     * Binds ILIKE with ESCAPE. The escape character may be a letter, so the pattern gets another before it is lowered.
     */
    private static Term likeInAnyCase(Call call) {
        char escape = Logic.escapeOf(call.get(2));
        Term pattern = call.casts.values("escaped by " + escape, call.text(1), DataType.STRING, value -> {
            StringBuilder changed = new StringBuilder();
            boolean isEscaped = false;
            for (char next : ((String) value).toCharArray()) {
                boolean escapes = next == escape && !isEscaped;
                changed.append(next == '!' && !escapes && !isEscaped ? "!" : "").append(escapes ? '!' : next);
                isEscaped = escapes;
            }
            return changed.toString();
        });
        return call.logic.like(lower(call, call.text(0)), lower(call, pattern), '!');
    }

    private static int madeCharacters(double count) {
        if (count > MAX_MADE_CHARACTERS) {
            throw new IllegalArgumentException("repeat, lpad and rpad make at most 10,000 characters");
        }
        return (int) Math.max(0, count);
    }

    private static void repeat(Vector[] in, int row, Vector out) {
        int length = Utf8.length(in[0], row);
        int total = madeCharacters((double) length * (double) in[1].words[row]);
        out.set(row, Call.string(in[0], row).repeat(total / Math.max(1, length)));
    }

    private static Term pad(Call call, boolean isLeft) {
        return call.rows(
                DataType.STRING,
                (in, row, out) -> {
                    int length = madeCharacters((double) in[1].words[row]);
                    int missing = length - Utf8.length(in[0], row);
                    int[] filler = Call.string(in[2], row).codePoints().toArray();
                    if (missing <= 0) {
                        Utf8.slice(in[0], row, 0, length, out);
                        return;
                    } else if (filler.length == 0) {
                        throw new IllegalArgumentException(call.name + " cannot pad with an empty string");
                    }
                    StringBuilder padding = new StringBuilder();
                    for (int i = 0; i < missing; i++) {
                        padding.appendCodePoint(filler[i % filler.length]);
                    }
                    out.set(row, isLeft ? padding + Call.string(in[0], row) : Call.string(in[0], row) + padding);
                },
                call.takes(3).text(0),
                call.whole(1),
                call.text(2));
    }
}
