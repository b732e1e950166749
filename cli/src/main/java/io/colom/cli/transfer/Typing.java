package io.colom.cli.transfer;

import static java.util.stream.Collectors.joining;

import io.colom.cli.input.Doubt;
import io.colom.cli.input.InputException;
import io.colom.cli.spelling.DateOrder;
import io.colom.cli.spelling.DecimalMark;
import io.colom.cli.spelling.Vocabulary;
import io.colom.table.Type;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Decides what the cells of each column mean, by the rule of {@link Doubt}, from the evidence of the whole import.
 */
final class Typing {
    private static final int MAX_DOUBTS_SHOWN = 10;
    private static final Pattern QUANTITY = Pattern.compile("-?\\d[\\d.,]*(?: ?%| \\S{1,5})");
    private static final Pattern FLAGGED = Pattern.compile("[<>≤≥~] ?-?[\\d.,]+|-?[\\d.,]+(?: \\S{1,5}|\\*+)");
    private static final Pattern DATE_NAME =
            Pattern.compile("(?i)(?<![a-z])(?:date|datum|day)(?![a-z])|datetime|timestamp|(?-i:Date)");
    private static final Pattern SPARE_ZEROS = Pattern.compile("(-?\\d+\\.\\d*[1-9])0*");

    private final Survey survey;
    private final ColumnOptions options;
    private final OptionAdvice advice;
    private final Consumer<String> notes;
    private final Conventions conventions;

    private enum Kind {
        NUMBERS,
        DATES,
        BOOLEANS,
        TEXT
    }

    Typing(Survey survey, ColumnOptions options, OptionAdvice advice, Consumer<String> notes) {
        this.survey = survey;
        this.options = options;
        this.advice = advice;
        this.notes = notes;
        conventions = new Conventions(survey, options, advice, notes);
        for (ColumnSurvey column : survey.columns) {
            Kind kind = column.declared == null ? likeliestKind(column) : kindOf(column.declared);
            if (kind == Kind.NUMBERS) {
                conventions.learn(column.numbers);
            } else if (kind == Kind.DATES) {
                conventions.learn(column.dates);
            }
        }
    }

    /**
     * The conversion of each column. The doubts of all columns are raised together, since a file may take long to read.
     *
     * @param isUntyped whether a text column of the table has no values
     */
    Map<ColumnSurvey, Conversion> decide(Predicate<ColumnSurvey> isUntyped) {
        Map<ColumnSurvey, Conversion> conversions = new LinkedHashMap<>();
        List<InputException> doubts = new ArrayList<>();
        for (ColumnSurvey column : survey.columns) {
            try {
                conversions.put(column, decide(column, isUntyped));
            } catch (InputException doubt) {
                doubts.add(doubt);
            }
        }
        if (!doubts.isEmpty()) {
            throw new InputException(doubts.stream()
                    .limit(MAX_DOUBTS_SHOWN)
                    .map(InputException::getMessage)
                    .collect(joining("\n")));
        }
        return conversions;
    }

    /** Asks about backslashes if all of them make escapes, and the file looks like a database's dump. */
    void checkBackslashes(Map<ColumnSurvey, Conversion> conversions) {
        if (survey.columns.stream().anyMatch(column -> column.hasPlainBackslash)) {
            return;
        }
        boolean isDump = survey.usesDelimiter('\t')
                || survey.columns.stream().anyMatch(column -> column.firstEscapedNull != null);
        conversions.forEach((column, conversion) -> {
            Sighting cell = column.firstEscape == null ? column.firstEscapedNull : column.firstEscape;
            if (cell != null
                    && conversion.type().equals(Type.STRING)
                    && (isDump || cell.text().contains("\\'"))) {
                throw Doubt.BACKSLASHES
                        .about(cell.describe(column.name))
                        .or("\\N is null, \\t a tab, \\\\ a backslash, and so on", "--backslashes")
                        .or("backslashes are ordinary characters", "--no-backslashes");
            }
        });
    }

    private Conversion decide(ColumnSurvey column, Predicate<ColumnSurvey> isUntyped) {
        DeclaredType declared = column.declared;
        if (declared == null) {
            return infer(column);
        }
        Type fileType = column.fileType;
        if (column.given == null
                && declared.type().equals(Type.STRING)
                && (fileType == null ? likeliestKind(column) != Kind.TEXT : !fileType.equals(Type.STRING))
                && advice.isAlterable(column)
                && isUntyped.test(column)) {
            if (options.alter) {
                return fileType == null ? infer(column) : conversion(column, new DeclaredType(fileType, null));
            }
            InputException doubt = fileType == null
                    ? column.ask(
                            Doubt.UNTYPED_COLUMN,
                            examples(column, likeliestKind(column)).first())
                    : Doubt.UNTYPED_COLUMN.about(
                            "column " + InputException.quote(column.name) + ", a " + fileType + ",");
            throw advice.orText(
                    doubt.or("the column takes the type of these values, and its gaps are null", "--alter"), column);
        }
        Sighting code = column.numbers.best().code;
        if (code != null && declared.isWrittenAsNumber() && advice.isInherited(column)) {
            throw typeOrText(Doubt.CODE, code, column, declared.type());
        }
        return conversion(column, declared);
    }

    private Conversion conversion(ColumnSurvey column, DeclaredType declared) {
        return conversion(column, declared, kindOf(declared));
    }

    private Conversion conversion(ColumnSurvey column, DeclaredType declared, Kind kind) {
        return new Conversion(
                declared,
                kind == Kind.NUMBERS ? conventions.mark(column, declared) : DecimalMark.POINT,
                kind == Kind.DATES ? conventions.order(column) : DateOrder.DMY,
                options.zones,
                column.given != null);
    }

    private Conversion infer(ColumnSurvey column) {
        Kind kind = likeliestKind(column);
        if (kind != Kind.TEXT) {
            checkHasNoStrays(column, kind);
        }
        Conversion reading = conversion(column, new DeclaredType(Type.STRING, null), kind);
        Type type = switch (kind) {
            case NUMBERS -> numberType(column, reading.mark());
            case DATES -> dateType(column);
            case BOOLEANS -> Type.BOOLEAN;
            case TEXT -> textType(column);
        };
        if (column.quoted.count > 0 && !type.equals(Type.STRING)) {
            throw typeOrText(Doubt.QUOTED_VALUE, column.quoted.first(), column, type);
        }
        if (column.firstPadded != null && !type.equals(Type.STRING)) {
            throw typeOrText(Doubt.PADDING, column.firstPadded, column, type);
        }
        return reading.to(type);
    }

    private static Kind kindOf(DeclaredType declared) {
        return declared.isWrittenAsNumber() ? Kind.NUMBERS : declared.isWrittenAsDate() ? Kind.DATES : Kind.TEXT;
    }

    /** The kind that most cells have, or that all have but for marks of a gap. Text needs no question. */
    private Kind likeliestKind(ColumnSurvey column) {
        NumberSurvey numbers = column.numbers;
        long count = Math.max(numbers.count(), Math.max(column.dates.cells.count, column.booleans.count));
        Kind kind =
                count == numbers.count() ? Kind.NUMBERS : count == column.booleans.count ? Kind.BOOLEANS : Kind.DATES;
        boolean hasOnlyGaps = count + column.words.count == column.values && mayBeGaps(column, kind);
        // JSON often has its ids in strings, and means them as text. Fractions are no ids.
        boolean isAllQuoted = kind != Kind.DATES
                && column.quoted.count > 0
                && column.quoted.count == examples(column, kind).count
                && !numbers.best().hasMeasurement;
        // Beside fractions or JSON's own numbers, a leading zero may be only padding, unless many cells are words.
        boolean hasCodes = numbers.best().code != null
                && (!column.words.isComplete || (!numbers.best().hasMeasurement && column.quoted.count == 0));
        boolean isText = count == 0 || isAllQuoted || (kind == Kind.NUMBERS && (hasCodes || numbers.holdsAddresses()));
        return isText || (2 * count < column.values && !hasOnlyGaps) ? Kind.TEXT : kind;
    }

    /** Whether the words may stand where a value is missing or uncertain, however many of the cells they fill. */
    private static boolean mayBeGaps(ColumnSurvey column, Kind kind) {
        Set<String> words = column.words.byText.keySet();
        boolean isMeasured = kind == Kind.NUMBERS && column.numbers.best().hasMeasurement;
        boolean isVaried = isMeasured || examples(column, kind).byText.size() > words.size();
        if (column.words.isComplete && words.size() <= (isVaried ? OptionAdvice.MAX_NULLS : 1)) {
            return true;
        }
        return !words.isEmpty()
                && words.stream()
                        .allMatch(word -> Vocabulary.isPlaceholder(word)
                                || (kind == Kind.NUMBERS
                                        && FLAGGED.matcher(word).matches()));
    }

    private static Examples examples(ColumnSurvey column, Kind kind) {
        return switch (kind) {
            case NUMBERS -> column.numbers.cells;
            case DATES -> column.dates.cells;
            case BOOLEANS -> column.booleans;
            case TEXT -> column.words;
        };
    }

    private void checkHasNoStrays(ColumnSurvey column, Kind kind) {
        List<Examples> strays = Stream.of(Kind.values())
                .filter(other -> other != kind)
                .map(other -> examples(column, other))
                .filter(cells -> cells.count > 0)
                .toList();
        if (!strays.isEmpty()) {
            InputException doubt = column.ask(Doubt.STRAY, strays.getLast().first());
            if (strays.stream().allMatch(cells -> cells.isComplete)) {
                List<String> texts = strays.stream()
                        .flatMap(cells -> cells.byText.keySet().stream())
                        .toList();
                advice.orNull(doubt, column, texts);
            }
            throw advice.orText(doubt, column);
        }
        Sighting other = kind == Kind.NUMBERS ? column.numbers.best().unread : null;
        if (kind == Kind.DATES && Stream.of(DateOrder.values()).noneMatch(column.dates::allFit)) {
            other = column.dates.firstOrdered == null ? column.dates.firstShortYear : column.dates.firstOrdered;
        }
        if (other != null) {
            throw advice.orText(column.ask(Doubt.STRAY, other), column);
        }
    }

    private Type numberType(ColumnSurvey column, DecimalMark mark) {
        NumberSurvey.Tally tally = column.numbers.under(mark);
        boolean isDouble = tally.hasFraction || column.numbers.nonFinite > 0;
        Type type = isDouble ? Type.DOUBLE : Type.LONG;
        Sighting tooLong = tally.outOfRange == null && isDouble ? tally.needingLong : tally.outOfRange;
        if (tooLong != null) {
            return keptAsText(tooLong, column);
        }
        boolean hasClearGroups = tally.hasClearGroups && (mark == DecimalMark.POINT || conventions.isProven(mark));
        if (tally.list != null && !hasClearGroups && options.decimalMark == null) {
            InputException doubt =
                    column.ask(Doubt.LIST, tally.list).or("it is a number", "--decimal", Conventions.word(mark));
            throw advice.orText(doubt, column);
        }
        if (tally.code != null) {
            throw typeOrText(Doubt.CODE, tally.code, column, type);
        }
        if (column.amounts.count > 0) {
            throw typeOrText(Doubt.AMOUNT, column.amounts.first(), column, type);
        }
        if (tally.bareExponent != null && !tally.hasMeasurement) {
            throw typeOrText(Doubt.EXPONENT, tally.bareExponent, column, type);
        }
        if (tally.losingDigits != null) {
            throw typeOrText(Doubt.DIGITS, tally.losingDigits, column, type);
        }
        Map<String, Sighting> cells = column.numbers.cells.byText;
        Set<String> fractions = new HashSet<>();
        cells.forEach((text, cell) -> {
            boolean isMarkedSo = text.contains(mark == DecimalMark.POINT ? "." : ",");
            Matcher zeros = SPARE_ZEROS.matcher(text.replace(',', '.'));
            if (isMarkedSo && zeros.matches() && !fractions.add(zeros.group(1))) {
                throw typeOrText(Doubt.TRAILING_ZERO, cell, column, type);
            }
        });
        if (DATE_NAME.matcher(column.name).find()
                && !cells.isEmpty()
                && cells.keySet().stream().allMatch(OptionAdvice.SERIAL.asMatchPredicate())) {
            InputException doubt =
                    advice.orSerial(column.ask(Doubt.SERIAL_DATE, column.numbers.cells.first()), column, isDouble);
            throw advice.orType(doubt, column, isDouble ? "double" : "long", "it is a number");
        }
        if (isDouble && advice.isKey(column)) {
            InputException doubt = column.ask(Doubt.DOUBLE_KEY, column.numbers.cells.first());
            if (tally.fitsDecimal() && column.numbers.nonFinite == 0) {
                advice.orType(doubt, column, "decimal(18," + tally.scale + ")", "it is an exact number");
            }
            throw advice.orText(doubt, column);
        }
        return type;
    }

    private Type dateType(ColumnSurvey column) {
        DateSurvey dates = column.dates;
        if (dates.hasNanos) {
            return dates.firstBeyondNanos == null ? Type.TIMESTAMP_NANOS : keptAsText(dates.firstBeyondNanos, column);
        }
        return dates.hasTime ? Type.TIMESTAMP : Type.DATE;
    }

    private Type textType(ColumnSurvey column) {
        if (column.quoted.count > 0 && column.quoted.count == column.values && column.numbers.best().code == null) {
            note(column.quoted.first(), column, "is a JSON string, so the column is text unless --type says otherwise");
        }
        Map<String, Sighting> words = column.words.byText;
        Sighting cell = 2 * column.numbers.count() > column.values ? column.numbers.best().code : null;
        if (!words.isEmpty() && words.keySet().stream().allMatch(QUANTITY.asMatchPredicate())) {
            cell = column.words.first();
        }
        return cell == null ? Type.STRING : keptAsText(cell, column);
    }

    /** There is no doubt where only text can hold every digit. */
    private Type keptAsText(Sighting cell, ColumnSurvey column) {
        note(cell, column, "keeps the column as text, since no other type holds all of its values exactly");
        return Type.STRING;
    }

    private InputException typeOrText(Doubt doubt, Sighting cell, ColumnSurvey column, Type type) {
        InputException question = column.ask(doubt, cell);
        if (!(type.equals(Type.DOUBLE) && advice.isKey(column))) {
            advice.orType(question, column, type.toString().toLowerCase(Locale.ROOT), "the column is a " + type);
        }
        return advice.orText(question, column);
    }

    private void note(Sighting cell, ColumnSurvey column, String what) {
        notes.accept(cell.describe(column.name) + " " + what);
    }
}
