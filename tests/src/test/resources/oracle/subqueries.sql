-- Subqueries that use no outer row
SELECT k FROM a WHERE d > (SELECT avg(d) + 40 FROM b)
SELECT (SELECT max(s) FROM a), (SELECT k FROM e), (SELECT count(*) FROM e), (SELECT sum(k) FROM a), (SELECT min(t) FROM b)
SELECT k, EXISTS (SELECT 1 FROM e), NOT EXISTS (SELECT * FROM a WHERE j = 1) FROM c
SELECT k FROM a WHERE i IN (SELECT i FROM b WHERE p)
SELECT count(*) FROM a WHERE i NOT IN (SELECT i FROM b)
SELECT k FROM a WHERE i NOT IN (SELECT k FROM b)
SELECT k, i IN (SELECT i FROM b), i NOT IN (SELECT k FROM b), i IN (SELECT i FROM e), s IN (SELECT s FROM c) FROM a
SELECT k, i > ALL (SELECT k FROM c), i <= ANY (SELECT i FROM c), j <> ALL (SELECT j FROM e) FROM a
SELECT k, j = ALL (SELECT 1), j <> ANY (SELECT j FROM c WHERE j = 2), f >= ALL (SELECT d FROM c WHERE d < 9) FROM a
SELECT k FROM a WHERE (i, j) IN (SELECT k, j FROM b)
SELECT k FROM a WHERE j = 1 OR k IN (SELECT i FROM b)
SELECT k, f IN (SELECT k FROM c), d IN (SELECT f FROM c), 7 IN (SELECT i FROM c), NULL IN (SELECT k FROM c) FROM a
SELECT j, count(*) FROM a GROUP BY j HAVING count(*) > (SELECT count(*) / 9 FROM a)
SELECT (SELECT (SELECT max(k) FROM c) + min(k) FROM a WHERE k > (SELECT avg(k) FROM b))
SELECT k FROM a WHERE t > (SELECT max(t) FROM a) - INTERVAL 1 HOUR
SELECT k FROM a WHERE k IN (SELECT k FROM b ORDER BY d, k LIMIT 10)
SELECT k FROM a WHERE s LIKE (SELECT min(s) || '%' FROM c WHERE s > 'a')
SELECT k FROM a WHERE k BETWEEN (SELECT min(k) FROM c) AND (SELECT max(k) FROM e)
SELECT k, k IN ((SELECT min(k) FROM c), (SELECT max(k) FROM c), 4) FROM c
-- Correlated
SELECT k FROM a WHERE EXISTS (SELECT 1 FROM b WHERE b.i = a.k)
SELECT k FROM a WHERE NOT EXISTS (SELECT 1 FROM b WHERE b.i = a.k AND b.j <> a.j)
SELECT k, EXISTS (SELECT 1 FROM c WHERE c.i > a.i + 9000), EXISTS (SELECT 1 FROM c WHERE a.p) FROM a
SELECT k, (SELECT count(*) FROM b WHERE b.i = a.i), (SELECT sum(d) FROM b WHERE b.g = a.k) FROM a
SELECT k FROM a WHERE (SELECT count(s) FROM b WHERE b.i = a.k) = 0
SELECT k FROM a WHERE d < (SELECT 0.2 * avg(d) FROM b WHERE b.j = a.j AND b.p = a.p)
SELECT k, (SELECT s FROM b WHERE b.k = a.i) FROM a
SELECT k, (SELECT count(*) + c.k FROM a WHERE a.i < c.i), (SELECT coalesce(max(a.k), -1) FROM a WHERE a.i = c.i) FROM c
SELECT k, (SELECT sum(a.j * c.j) FROM a WHERE a.i = c.k) FROM c
SELECT k, (SELECT count(*) FROM a WHERE a.i = c.i HAVING count(*) > 3) FROM c
SELECT k, (SELECT count(*) FROM a WHERE a.i = c.i GROUP BY a.i) FROM c
SELECT k, (SELECT count(*) FROM a WHERE a.i IS NOT DISTINCT FROM c.i OR c.j IS NULL) FROM c
SELECT k, (SELECT count(DISTINCT j) + median(k) FROM a WHERE a.i = c.i) FROM c
SELECT k, (SELECT string_agg(s, '|' ORDER BY k) FROM a WHERE a.g = c.i) FROM c
SELECT k, (SELECT count(*) FROM a WHERE a.f = c.k), (SELECT count(*) FROM a WHERE a.k = c.f),
  (SELECT count(*) FROM a WHERE a.d = c.j), (SELECT count(*) FROM a WHERE a.day = c.t::DATE) FROM c
SELECT k, (SELECT k FROM b WHERE b.i = a.k ORDER BY d DESC, k LIMIT 1) FROM a
SELECT k, (SELECT k FROM a WHERE a.t < c.t ORDER BY t DESC, k LIMIT 1) FROM c
SELECT k, (SELECT k FROM a WHERE a.k < 99 ORDER BY abs(a.d - c.d), k LIMIT 1) FROM c
SELECT k, i IN (SELECT i FROM b WHERE b.g = a.g), j NOT IN (SELECT j FROM b WHERE b.g = a.i) FROM a
SELECT k FROM a WHERE j NOT IN (SELECT j FROM b WHERE b.g = a.g)
SELECT k, d > ALL (SELECT d FROM b WHERE b.g = a.g), s < ANY (SELECT s FROM b WHERE b.g = a.i) FROM a
SELECT k, j IN (SELECT c.j + a.j FROM a WHERE a.k < 3), k IN (SELECT c.g), (SELECT c.s), (SELECT c.k WHERE c.p) FROM c
SELECT k, j IN (SELECT count(*) FROM a WHERE a.i = c.i) FROM c
SELECT k, EXISTS (SELECT count(*) FROM e WHERE e.k = c.k), EXISTS (SELECT 1 FROM a WHERE a.i = c.k LIMIT 1 OFFSET 60) FROM c
-- Nested, and under other operators
SELECT k FROM a WHERE EXISTS (SELECT 1 FROM b WHERE b.k = a.i AND EXISTS (SELECT 1 FROM c WHERE c.j = a.j AND c.g = b.j))
SELECT k FROM c WHERE NOT EXISTS (SELECT 1 FROM c x WHERE x.k < 3
  AND NOT EXISTS (SELECT 1 FROM a WHERE a.j = x.j AND a.i = c.i))
SELECT k, (SELECT max((SELECT count(*) FROM b WHERE b.i = c.k AND b.j = x.j)) FROM c x WHERE x.k <= c.k) FROM c
SELECT k, (SELECT sum(n) FROM (SELECT k AS n FROM a WHERE a.i = c.k UNION ALL SELECT j FROM b WHERE b.g = c.i) u) FROM c
SELECT k, (SELECT count(*) FROM (SELECT j FROM a WHERE a.i = c.k INTERSECT SELECT j FROM b WHERE b.g = c.k) u) FROM c
SELECT k, (SELECT count(*) FROM c x LEFT JOIN c y ON x.j = y.j AND y.k < c.k) FROM c
SELECT k, (SELECT count(y.k) FROM c x LEFT JOIN (SELECT * FROM c z WHERE z.k < c.k) y ON x.j = y.j) FROM c
SELECT k, (SELECT count(*) FROM (SELECT * FROM c z WHERE z.k > c.k) x FULL JOIN (SELECT * FROM c z WHERE z.k < c.k) y
  ON x.j = y.j) FROM c
SELECT k, (SELECT max(n) FROM (SELECT count(*) AS n FROM a WHERE a.i = c.k GROUP BY j) x) FROM c
SELECT k, (WITH w AS (SELECT j FROM a WHERE a.g = c.k) SELECT count(*) FROM w x, w y WHERE x.j < y.j) FROM c
SELECT j, sum((SELECT count(*) FROM b WHERE b.i = a.k)) FROM a GROUP BY j
SELECT j, (SELECT count(*) FROM c WHERE c.j = a.j) FROM a GROUP BY j
SELECT j, (SELECT count(*) FROM c WHERE c.j = a.j), count(*) FROM a GROUP BY ROLLUP (j)
SELECT (SELECT max(s) FROM c WHERE c.j = a.j) AS m, count(*) FROM a GROUP BY m
SELECT j FROM a GROUP BY j HAVING max(k) IN (SELECT k FROM a x WHERE x.j = a.j AND p)
SELECT j, (SELECT count(*) FROM c WHERE c.k < min(a.k)) FROM a GROUP BY j
SELECT j, (SELECT max(a.k)) FROM a GROUP BY j
SELECT j FROM a GROUP BY j HAVING EXISTS (SELECT 1 FROM c WHERE c.k > avg(a.j) * 6)
SELECT j, (SELECT count(*) + sum(a.k) FROM c) FROM a GROUP BY j
SELECT k FROM c ORDER BY (SELECT count(*) FROM a WHERE a.i = c.k), k
SELECT k, (SELECT count(*) FROM a WHERE a.i = x.k) FROM (SELECT k FROM c ORDER BY d, k LIMIT 9) x ORDER BY k
SELECT k, sum((SELECT count(*) FROM a WHERE a.i = c.k)) OVER (ORDER BY k) FROM c
SELECT k, row_number() OVER (ORDER BY k) IN (SELECT i FROM a WHERE a.g < c.k) FROM c
SELECT x.k, y.k FROM c x JOIN c y ON x.k = (SELECT min(k) FROM c z WHERE z.j = y.j)
SELECT x.k, y.k FROM c x LEFT JOIN c y ON x.j = y.j AND y.k IN (SELECT i FROM a WHERE k < 50)
SELECT k, CASE WHEN k > 1000 THEN (SELECT k FROM a WHERE a.j = c.j LIMIT 1) ELSE 0 END FROM c
SELECT k, (SELECT count(*) FROM a WHERE a.k < x.y) FROM (SELECT k, 5 AS y FROM c) x
SELECT k, (SELECT count(*) FROM a WHERE a.i = x.y GROUP BY x.y) FROM (SELECT k, k + 1 AS y FROM c) x
SELECT k, (SELECT sum(n) FROM range(c.j) r(n)) FROM c
