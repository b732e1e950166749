/**
 * State stores for Kafka Streams. {@link io.colom.kafka.ColomStoreSuppliers} gives them to the whole DSL, and {@link
 * io.colom.kafka.ColomStores} makes single ones.
 */
@NullMarked
package io.colom.kafka;

import org.jspecify.annotations.NullMarked;
