package io.colom.sql;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import io.colom.query.expr.ScalarCall;
import io.colom.query.expr.Term;
import io.colom.query.function.Call;
import io.colom.query.value.DataType;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The functions of regular expressions. They have RE2's syntax, and match in time linear in the text. */
final class RegexFunctions {
    /** Repeats are compiled by copying, so those of groups multiply. */
    private static final long MAX_COPIES = 10_000;

    private static final Pattern REPEAT = Pattern.compile("(\\)?)\\{(?:\\d*,)?(\\d{1,4}),?\\}");

    private RegexFunctions() {}

    static @Nullable Term bind(Call call) {
        return switch (call.name) {
            case "regexp_matches" -> test(call.takes(2, 3), false);
            case "regexp_full_match" -> test(call.takes(2, 3), true);
            case "regexp_extract" -> extract(call.takes(2, 4));
            case "regexp_replace" -> replace(call.takes(3, 4));
            default -> null;
        };
    }

    /**
     * Binds a function of a text and a pattern, whose options may stand at an index. Its other arguments are constants.
     */
    private static Term withPattern(
            Call call, int optionsAt, DataType type, BiFunction<Pattern, String, ScalarCall.Kernel> kernels) {
        List<Term> operands = new ArrayList<>(call.arguments);
        operands.set(0, call.text(0));
        return call.withText(
                1,
                "a regular expression",
                type,
                pattern -> call.has(optionsAt)
                        ? call.withText(
                                optionsAt,
                                "the options",
                                type,
                                options -> call.casts.rows(
                                        call.name, operands, type, kernels.apply(compile(pattern, options), options)))
                        : call.casts.rows(call.name, operands, type, kernels.apply(compile(pattern, ""), "")));
    }

    private static Pattern compile(String pattern, String options) {
        int flags = 0;
        for (int i = 0; i < options.length(); i++) {
            char option = options.charAt(i);
            flags = switch (option) {
                case 'i' -> flags | Pattern.CASE_INSENSITIVE;
                case 'c' -> flags & ~Pattern.CASE_INSENSITIVE;
                case 's' -> flags | Pattern.DOTALL;
                case 'g' -> flags;
                default ->
                    throw new IllegalArgumentException("there is no option '" + option + "': expected c, g, i or s");
            };
        }
        double ofGroups = 1;
        double longest = 1;
        for (Matcher repeat = REPEAT.matcher(pattern); repeat.find(); ) {
            int count = Math.max(1, Integer.parseInt(repeat.group(2)));
            boolean isOfGroup = repeat.end(1) > repeat.start(1);
            ofGroups *= isOfGroup ? count : 1;
            longest = isOfGroup ? longest : Math.max(longest, count);
        }
        if (ofGroups * longest > MAX_COPIES || pattern.length() > MAX_COPIES) {
            throw new IllegalArgumentException("the regular expression is too large");
        }
        try {
            return Pattern.compile(pattern, flags);
        } catch (PatternSyntaxException | StackOverflowError e) {
            throw new IllegalArgumentException(
                    "the regular expression is malformed: "
                            + (e instanceof PatternSyntaxException why ? why.getDescription() : "too deep"),
                    e);
        }
    }

    private static Term test(Call call, boolean whole) {
        return withPattern(call, 2, DataType.BOOLEAN, (pattern, _) -> (in, row, out) -> {
            Matcher matcher = pattern.matcher(Call.string(in[0], row));
            out.words[row] = (whole ? matcher.matches() : matcher.find()) ? 1 : 0;
        });
    }

    private static Term extract(Call call) {
        long group = call.has(2) && Call.valueOf(call.whole(2), "the group") instanceof Long number ? number : 0;
        return withPattern(call, 3, DataType.STRING, (pattern, _) -> (in, row, out) -> {
            Matcher matcher = pattern.matcher(Call.string(in[0], row));
            boolean found = group >= 0 && group <= pattern.groupCount() && matcher.find();
            out.set(row, Objects.requireNonNullElse(found ? matcher.group((int) group) : null, ""));
        });
    }

    private static Term replace(Call call) {
        return call.withText(
                2,
                "the replacement",
                DataType.STRING,
                replacement -> withPattern(call, 3, DataType.STRING, (pattern, options) -> (in, row, out) -> {
                    String text = Call.string(in[0], row);
                    Matcher matcher = pattern.matcher(text);
                    StringBuilder result = new StringBuilder();
                    int end = -1;
                    while ((end < 0 || options.contains("g")) && matcher.find()) {
                        // As in RE2, an empty match right after another is none. Nor is one between two surrogates.
                        if (matcher.end() > end
                                && (matcher.end() == text.length()
                                        || !Character.isLowSurrogate(text.charAt(matcher.end())))) {
                            expand(replacement, matcher, result.append(text, Math.max(0, end), matcher.start()));
                            end = matcher.end();
                        }
                    }
                    out.set(
                            row,
                            result.append(text, Math.max(0, end), text.length()).toString());
                }));
    }

    /** Appends a replacement, in which a backslash and a digit stand for a group. */
    private static void expand(String replacement, Matcher match, StringBuilder result) {
        for (int at = 0; at < replacement.length(); at++) {
            boolean isEscaped = replacement.charAt(at) == '\\' && at + 1 < replacement.length();
            char next = replacement.charAt(isEscaped ? ++at : at);
            if (!isEscaped || next < '0' || next > '9') {
                result.append(next);
            } else if (next - '0' <= match.groupCount()) {
                result.append(Objects.requireNonNullElse(match.group(next - '0'), ""));
            } else {
                throw new IllegalArgumentException("the regular expression has no group " + next);
            }
        }
    }
}
