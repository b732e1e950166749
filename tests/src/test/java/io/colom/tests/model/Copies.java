package io.colom.tests.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Backups;
import io.colom.Colom;
import io.colom.Internals;
import io.colom.Options;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.store.StoreFixture;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.Random;

/** The ways to a second store, in the folder {@code target} if they need one, that must hold what the model does. */
record Copies(
        MemoryFileSystem fs, Colom db, Model model, Configuration configuration, InstantSource clock, Path target) {
    void checkpoint(Colom source) {
        source.checkpoint(target);
        compareTarget(fs);
    }

    /** Opens the store a second time, and makes a checkpoint of that. */
    void openReadOnly() {
        try (Colom onlooker =
                Colom.open(StoreFixture.FOLDER, options(fs).readOnly(true).build())) {
            model.compare(onlooker);
            checkpoint(onlooker);
        }
    }

    /** All of a history's backups share a folder. */
    void backUpAndRestore() {
        Backups backups = Internals.backupsOn(fs, MemoryFileSystem.folder("backups"));
        backups.restore(backups.create(db).id(), target);
        backups.prune(1);
        compareTarget(fs);
    }

    /** Repairs a copy of the disk, of which nothing is damaged. */
    void repair() {
        MemoryFileSystem disk = fs.afterKill();
        assertThat(Colom.repair(StoreFixture.FOLDER, target, options(disk).build())
                        .losses())
                .isEmpty();
        compareTarget(disk);
    }

    /** The store itself goes on, and a copy of its disk is recovered. */
    void losePower(Random random) {
        try (StoreFixture copy = new StoreFixture(fs.afterPowerLoss(random))) {
            model.compare(configuration.withBudget(0).open(copy, clock));
        }
    }

    private Options.Builder options(MemoryFileSystem disk) {
        return configuration.applyTo(Internals.optionsOn(disk), clock);
    }

    private void compareTarget(MemoryFileSystem disk) {
        try (Colom copy = Colom.open(target, options(disk).build())) {
            model.compare(copy);
        }
    }
}
