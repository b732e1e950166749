package io.colom.sql.parser;

import io.colom.query.syntax.Name;
import io.colom.query.syntax.Query;
import java.util.List;
import java.util.Map;

/**
 * A parsed statement of any kind. Immutable.
 *
 * @param with the tables of a WITH before INSERT, UPDATE or DELETE
 * @param parameters how many values a run needs
 * @param tableUses how often each {@linkplain Name#key name} stands for a table that is read
 */
public record Parsed(
        String text, Command command, List<Query.With> with, int parameters, Map<String, Integer> tableUses) {}
