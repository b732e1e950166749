package io.colom.sql;

import io.colom.sql.Lexeme.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Tells keywords from names by where they stand, so that few words are reserved: {@code end} is a column where an
 * operand is due, and closes a CASE after one. It also names the well-known parts of SQL that are not supported, which
 * would otherwise be mere syntax errors.
 */
final class Keywords {
    private static final Set<String> RESERVED = words(
            "SELECT DISTINCT FROM WHERE HAVING AS AND OR NOT IN LIKE BETWEEN CASE WHEN THEN ELSE NULL TRUE FALSE");
    private static final Set<String> SIGNS = words("( ) , . * + - / = <> != < <= > >= :: ?");
    private static final Set<String> ENDS_OPERAND = words(") ? NULL TRUE FALSE END ASC DESC FIRST LAST");
    private static final Set<String> NEEDS_OPERAND_BEFORE =
            words(") , . / = <> != < <= > >= :: FROM WHERE HAVING AS AND OR THEN ELSE");

    /** None of these is taken for an alias or a function. */
    private static final Set<String> FOREIGN = words("JOIN UNION INTERSECT EXCEPT OVER WINDOW FILTER QUALIFY WITHIN"
            + " WITH INTO FOR FETCH USING TABLESAMPLE PIVOT UNPIVOT LATERAL COLLATE AT ILIKE SIMILAR GLOB REGEXP RLIKE"
            + " ISNULL NOTNULL XOR EXCLUDE GROUPING ROLLUP CUBE EXISTS ANY SOME TRY_CAST VALUES");

    private final List<Lexeme> lexemes;
    private final List<Lexeme> marked = new ArrayList<>();
    private boolean afterOperand;

    private Keywords(List<Lexeme> lexemes) {
        this.lexemes = lexemes;
    }

    /** The lexemes of one SELECT with their keywords marked, and without the semicolon at its end. */
    static List<Lexeme> mark(List<Lexeme> lexemes) {
        Lexeme first = lexemes.getFirst();
        if (first.kind() == Kind.END) {
            throw new IllegalArgumentException("the query is empty");
        }
        if (!first.isWord("SELECT")) {
            throw first.refusal(first.cited() + " is not supported: a query starts with SELECT");
        }
        return new Keywords(lexemes).markAll();
    }

    private List<Lexeme> markAll() {
        marked.add(lexemes.getFirst().asKeyword());
        int at = 1;
        for (; lexemes.get(at).kind() != Kind.END && !lexemes.get(at).is(";"); at++) {
            Lexeme lexeme = lexemes.get(at);
            add(lexeme.kind() == Kind.WORD ? classify(lexeme, lexemes.get(at + 1)) : lexeme);
        }
        if (!afterOperand) {
            throw lexemes.get(at).unexpected();
        }
        for (Lexeme rest : lexemes.subList(at, lexemes.size() - 1)) {
            if (!rest.is(";")) {
                throw rest.unsupported("a second statement");
            }
        }
        marked.add(lexemes.getLast());
        return marked;
    }

    private Lexeme classify(Lexeme word, Lexeme next) {
        Lexeme previous = marked.getLast();
        String text = word.upper();
        if (previous.is(".") || previous.is("AS")) {
            return word;
        }
        if (text.equals("SELECT")) {
            throw word.unsupported("a subquery");
        }
        if ((text.equals("ON") && previous.is("DISTINCT") && next.is("("))
                || (text.equals("DISTINCT") && next.isWord("FROM"))) {
            throw word.unsupported(text.equals("ON") ? "DISTINCT ON" : "DISTINCT FROM");
        }
        if (isKeyword(text, previous, next)) {
            return word.asKeyword();
        }
        boolean foreign = FOREIGN.contains(text) && (afterOperand || !canFollowColumn(next));
        if (foreign || text.equals("ALL") || (text.equals("TOP") && previous.is("SELECT") && isLiteral(next))) {
            throw word.unsupported(text);
        }
        return word;
    }

    private boolean isKeyword(String word, Lexeme previous, Lexeme next) {
        return switch (word) {
            case "END", "ASC", "DESC", "LIMIT", "OFFSET", "IS" -> afterOperand;
            case "GROUP", "ORDER" -> next.isWord("BY");
            case "BY" -> previous.is("GROUP") || previous.is("ORDER");
            case "NULLS" -> afterOperand && (next.isWord("FIRST") || next.isWord("LAST"));
            case "FIRST", "LAST" -> previous.is("NULLS");
            case "CAST", "EXTRACT" -> next.is("(");
            case "ESCAPE" -> afterOperand && isLiteral(next);
            case "INTERVAL" -> isLiteral(next);
            default -> RESERVED.contains(word);
        };
    }

    private void add(Lexeme lexeme) {
        String text = lexeme.text();
        if (lexeme.kind() != Kind.KEYWORD) {
            afterOperand = true;
        } else if (!SIGNS.contains(text) && !Character.isLetter(text.charAt(0))) {
            throw lexeme.unsupported("the sign '" + lexeme.shown() + "'");
        } else if (!afterOperand
                && NEEDS_OPERAND_BEFORE.contains(text)
                && !(lexeme.is(")") && marked.getLast().is("("))) {
            throw lexeme.unexpected();
        } else {
            afterOperand = lexeme.is("*") ? !afterOperand : ENDS_OPERAND.contains(text);
        }
        marked.add(lexeme);
    }

    private static boolean canFollowColumn(Lexeme next) {
        return !next.is("(") && !isLiteral(next) && !next.isWord("SETS");
    }

    private static boolean isLiteral(Lexeme lexeme) {
        return lexeme.kind() == Kind.STRING || lexeme.kind() == Kind.NUMBER || lexeme.is("?");
    }

    private static Set<String> words(String words) {
        return Set.of(words.split(" "));
    }
}
