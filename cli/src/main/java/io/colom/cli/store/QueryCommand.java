package io.colom.cli.store;

import io.colom.Colom;
import io.colom.Options;
import io.colom.cli.command.CommandException;
import io.colom.cli.command.Output;
import io.colom.cli.command.StoreCommand;
import io.colom.sql.Sql;
import io.colom.sql.SqlConnection;
import io.colom.sql.SqlStatement;
import io.colom.table.Result;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;

@Command(name = "query", description = "Run a SQL query, and print its rows.")
public final class QueryCommand extends StoreCommand {
    @Parameters(index = "1", paramLabel = "SQL", description = "The query, in quotes.")
    String sql;

    @Mixin
    ResultOptions results = new ResultOptions();

    @Override
    public void run(Output out) {
        Options.Builder options = fromArguments(results::storeOptions);
        // The JVM puts this character in place of bytes that it cannot decode, and the query would match other text.
        if (sql.contains("\uFFFD")) {
            throw new ParameterException(spec.commandLine(), "the query is not valid text in this locale");
        }
        try (Colom db = Colom.open(dir, options.readOnly(true).build());
                SqlConnection connection = Sql.connect(db)) {
            SqlStatement statement = connection.prepare(sql);
            if (!statement.isQuery()) {
                throw new CommandException("the statement is no query; 'colom sql' runs it");
            }
            try (Result result = statement.query()) {
                results.style.print(result, results.spreadsheet, out::line);
            }
        }
    }
}
