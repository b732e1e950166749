package io.colom.sql.parser;

import org.jspecify.annotations.Nullable;

/** What a token of the generated parser has besides its kind and its text. */
public class Lexeme {
    /** Where the token starts in the query, and where it ends. */
    int start;

    int end;

    /** An unquoted word in upper case; empty for any other token. */
    String word = "";

    /** For an opening bracket, the token after the one that closes it. */
    @Nullable
    Token afterClosing;
}
