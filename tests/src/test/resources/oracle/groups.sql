-- Grouping sets
SELECT j, p, count(*), sum(d), grouping(j), grouping(p, j) FROM a GROUP BY ROLLUP (j, p)
SELECT j, p, s, min(k), count(DISTINCT i) FROM a GROUP BY CUBE (j, p, s)
SELECT j, p, max(j), sum(j) FROM a GROUP BY GROUPING SETS ((j), (p), (), (j))
SELECT g, j, p, count(*) FROM c GROUP BY g, ROLLUP ((j, p)) HAVING j IS NULL
SELECT j + 1, count(*) FROM a GROUP BY ROLLUP (j + 1) ORDER BY grouping(j + 1), 1
SELECT j, count(*), sum(k) FROM e GROUP BY ROLLUP (j)
SELECT * FROM (SELECT j, p, count(*) FROM a GROUP BY CUBE (j, p)) WHERE j = 1 OR p IS NULL
SELECT a.j, c.p, count(*), median(a.k) FROM a JOIN c ON a.i = c.k GROUP BY CUBE (a.j, c.p)
SELECT j, rank() OVER (ORDER BY sum(d)), sum(sum(d)) OVER () FROM a GROUP BY ROLLUP (j)
SELECT 'all' AS name, j, count(*) FROM c GROUP BY ROLLUP (name, j)
SELECT count(*) FROM c GROUP BY ()
SELECT j, upper(s), count(*), 5, sum(k) + 1 FROM a GROUP BY ALL
SELECT count(*) FROM e GROUP BY ALL
SELECT 1 AS x, count(*) FROM e GROUP BY x
-- DISTINCT ON
SELECT DISTINCT ON (j) j, k, s FROM a ORDER BY j, d DESC, k
SELECT DISTINCT ON (i, p) k FROM a ORDER BY t DESC NULLS FIRST, k
SELECT DISTINCT ON (1) s, count(*) FROM a GROUP BY s, j ORDER BY 1, 2 DESC LIMIT 20
SELECT DISTINCT ON (f) f + 0 FROM a
-- FILTER, DISTINCT and ORDER BY in aggregates
SELECT j, count(*) FILTER (WHERE p), sum(d) FILTER (WHERE i > 9), avg(f) FILTER (WHERE s LIKE 'a%'),
  min(s) FILTER (WHERE NOT p), arg_max(k, k) FILTER (WHERE p), count(s) FILTER (WHERE false) FROM a GROUP BY j
SELECT g, count(DISTINCT j), sum(DISTINCT j), avg(DISTINCT j), count(DISTINCT s), max(DISTINCT d), count(*) FROM a GROUP BY g
SELECT count(DISTINCT i), count(DISTINCT f), count(DISTINCT s) FILTER (WHERE p), sum(DISTINCT d), sum(d) FROM a
SELECT count(DISTINCT i), sum(DISTINCT j), count(*), median(k), string_agg(s, '' ORDER BY k), mode(j) FROM e
SELECT j, count(DISTINCT j), count(DISTINCT 1), sum(DISTINCT 2), count(NULL), median(3), count(DISTINCT j + k) FROM c GROUP BY j
SELECT j + 1, sum(DISTINCT j), count(DISTINCT j + 1), stddev(DISTINCT i), median(DISTINCT i) FROM a GROUP BY j + 1
SELECT j, string_agg(s, '; ' ORDER BY d DESC, k), string_agg(k ORDER BY k) FILTER (WHERE p) FROM a GROUP BY j
SELECT i, group_concat(DISTINCT s, '-' ORDER BY s DESC), listagg(j, '' ORDER BY j) FROM a GROUP BY i
SELECT g, string_agg(s, ',' ORDER BY k DESC), first(s ORDER BY k DESC) FROM b GROUP BY g
SELECT k % 5000, string_agg(s, ',' ORDER BY k DESC), first(s ORDER BY k DESC), last(d ORDER BY k) FROM a GROUP BY 1
SELECT j, first(s ORDER BY k), last(i ORDER BY d, k), any_value(s ORDER BY k DESC), sum(k ORDER BY s) FROM a GROUP BY j
SELECT j, first(k ORDER BY k) FILTER (WHERE p), arg_min(s, k), arg_max(d, k), min_by(k, k), max_by(t, k) FROM a GROUP BY j
SELECT g, arg_min(k, j ORDER BY k DESC), arg_max(k, p ORDER BY k) FROM a GROUP BY g
SELECT j, count(DISTINCT (i, p)), count(DISTINCT (i, s, 1)), count(DISTINCT i) FROM a GROUP BY j
SELECT k, count(DISTINCT (j, p)) OVER (ORDER BY k ROWS 9 PRECEDING), (SELECT count(DISTINCT (j, p)) FROM e) FROM c
-- The other aggregates
SELECT g, count_if(p), countif(j > 1), bool_and(p), bool_or(p), mean(i), sum(p) FROM a GROUP BY g
SELECT g, var_samp(d), variance(j), var_pop(f), stddev(i), stddev_samp(f), stddev_pop(j) FROM a GROUP BY g
SELECT g, covar_samp(f, j), covar_pop(d, j), corr(f, j), regr_slope(f, j), regr_intercept(f, j) FROM a GROUP BY g
SELECT g, var_samp(f / j), covar_pop(f / j, k), regr_intercept(f / j, k) FROM a GROUP BY g
SELECT var_samp(f + 1e6), corr(k, g), regr_slope(d, k) FILTER (WHERE p) FROM a
SELECT g, median(i), median(f), median(s), median(t), median(day), median(p) FROM a GROUP BY g
SELECT g, median(d), quantile_cont(d, 0.25) FROM a GROUP BY g
SELECT j, quantile(i, 0.9), quantile_disc(s, 0.1), quantile_cont(f, 0.99), quantile_cont(k, 0), quantile_disc(d, 1) FROM a GROUP BY j
SELECT g, quantile_disc(k, 0.25), quantile_disc(k, 0.5), quantile_disc(k, 0), quantile_disc(k, 0.34) FROM a GROUP BY g
SELECT percentile_cont(0.3) WITHIN GROUP (ORDER BY f), percentile_disc(0.3) WITHIN GROUP (ORDER BY i),
  mode() WITHIN GROUP (ORDER BY i), mode(i) FILTER (WHERE p) FROM a
SELECT j, avg(t), min(day), max(t), epoch(avg(t - TIMESTAMP '2024-01-01')), epoch(max(t - TIMESTAMP '2024-01-01')) FROM c GROUP BY j
SELECT abs(approx_count_distinct(i) / count(DISTINCT i) - 1) < 0.3, approx_count_distinct(p),
  abs(approx_quantile(f, 0.5) - median(f)) < 1 FROM a
