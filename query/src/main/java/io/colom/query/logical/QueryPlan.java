package io.colom.query.logical;

import java.util.List;

/**
 * A whole query, bound.
 *
 * @param subqueries those that give one value for the whole query, by the number of their {@code Parameter}. Each may
 *     use those before it
 */
public record QueryPlan(Projection result, List<String> names, List<Projection> subqueries) {}
