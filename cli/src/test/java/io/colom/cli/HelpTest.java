package io.colom.cli;

import static io.colom.testkit.command.Outcome.colom;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.testkit.command.Outcome;
import org.junit.jupiter.api.Test;

/** What the command says about itself. */
class HelpTest {
    @Test
    void theVersionIsTheBuilds() {
        Outcome outcome = colom("--version");

        assertThat(outcome.status()).isZero();
        assertThat(outcome.out()).matches("colom \\d+\\.\\d+\\.\\d+(-SNAPSHOT)?\\R");
    }

    @Test
    void theCompletionScriptKnowsCommandsAndTheirOptions() {
        Outcome outcome = colom("completion");

        assertThat(outcome.status()).isZero();
        assertThat(outcome.out())
                .contains("ZSH_VERSION", "complete -F _complete_colom", "_picocli_colom_backup_prune", "--keep");
    }

    @Test
    void aMistypedNameGetsASuggestion() {
        colom("imprt").refused(2, "colom import");
        colom("scan", "store", "--prefx", "a").refused(2, "Possible solutions: --prefix");
    }
}
