package io.colom.sql;

import io.colom.sql.Lexeme.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A place in the lexemes of a query. The translation follows JSqlParser's tree, but takes every keyword, name and
 * literal from here, in the order that they were written. A lexeme that it has no use for stops it, so whatever else
 * the tree may hold, no part of a query can be ignored.
 */
final class Reading {
    private final List<Lexeme> lexemes;
    private int at;

    Reading(List<Lexeme> lexemes) {
        this.lexemes = lexemes;
    }

    int position() {
        return at;
    }

    void moveTo(int position) {
        at = position;
    }

    Lexeme peek() {
        return peek(0);
    }

    Lexeme peek(int ahead) {
        return lexemes.get(Math.min(at + ahead, lexemes.size() - 1));
    }

    boolean accept(String keyword) {
        boolean found = peek().is(keyword);
        at += found ? 1 : 0;
        return found;
    }

    Lexeme expect(String keyword) {
        return takeIf(peek().is(keyword));
    }

    Lexeme expect(Kind kind) {
        return takeIf(peek().kind() == kind);
    }

    Lexeme name() {
        return takeIf(peek().isName());
    }

    /** Translates the items of a list, with the commas between them. */
    <N, T extends @Nullable Object> List<T> each(List<? extends N> nodes, Function<N, T> translation) {
        List<T> translations = new ArrayList<>();
        for (N node : nodes) {
            if (!translations.isEmpty()) {
                expect(",");
            }
            translations.add(translation.apply(node));
        }
        return translations;
    }

    /** The refusal of what comes next. */
    IllegalArgumentException stuck() {
        Lexeme next = peek();
        if (next.kind() == Kind.END) {
            return next.unexpected();
        }
        String what = peek(1).is("BY") ? next.text() + " BY" : next.cited();
        return next.refusal(what + " is not supported here");
    }

    /** What has been read since a position, with one space wherever the query has spaces or comments. */
    String textSince(int position) {
        StringBuilder text = new StringBuilder();
        for (int i = position; i < at; i++) {
            Lexeme lexeme = lexemes.get(i);
            if (i > position && lexemes.get(i - 1).end() < lexeme.start()) {
                text.append(' ');
            }
            text.append(lexeme.source(), lexeme.start(), lexeme.end());
        }
        return text.toString();
    }

    private Lexeme takeIf(boolean fits) {
        if (!fits) {
            throw stuck();
        }
        return lexemes.get(at++);
    }
}
