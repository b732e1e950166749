-- Each kind of join, with the larger side on either hand. LiveTables describes the tables.
SELECT * FROM a JOIN b ON a.i = b.k
SELECT a.k, a.s, b.k, b.s FROM a LEFT JOIN b ON a.i = b.k AND a.j < b.j
SELECT a.k, b.k, b.d FROM a RIGHT JOIN b ON a.i = b.k AND a.p
SELECT a.k, b.k, a.s, b.s FROM a FULL JOIN b ON a.k = b.i AND a.f > b.f
SELECT a.k, c.k FROM c LEFT JOIN a ON a.i = c.i AND a.k < 3000
SELECT a.k, c.k FROM c FULL JOIN a ON a.i = c.k AND c.p
SELECT k, s FROM a SEMI JOIN b ON a.i = b.i AND a.k + 5000 < b.k
SELECT k, s FROM a ANTI JOIN b ON a.i = b.i
SELECT k FROM c SEMI JOIN a ON a.i = c.k AND a.d > c.d + 50
SELECT k FROM c ANTI JOIN a ON a.i = c.i AND a.s <> c.s
SELECT count(*), sum(a.d * c.j), min(a.s || c.s) FROM a CROSS JOIN c
SELECT count(*), sum(a.k - b.k) FROM a, b WHERE a.i = b.i
SELECT a.k, b.k, c.k FROM a, c, b WHERE a.k = b.k AND b.i = c.k AND a.j <> c.j
SELECT count(*) FROM a, b, c, a a2 WHERE a.k = b.i AND b.j = c.j AND a2.k = c.k AND a2.p = a.p
-- Empty sides
SELECT a.k, e.k FROM a LEFT JOIN e ON a.k = e.k
SELECT c.k, e.k FROM e FULL JOIN c ON c.k = e.k
SELECT count(*), max(e.s) FROM e JOIN a USING (k)
SELECT k FROM c ANTI JOIN e ON true
SELECT count(*) FROM c, e
-- Keys of every type, of two types, and computed
SELECT a.k, c.k FROM a JOIN c ON a.s = c.s AND a.day >= c.day
SELECT a.k, c.k FROM a JOIN c ON a.f = c.f
SELECT a.k, c.k FROM a JOIN c ON a.d = c.k
SELECT a.k, c.k FROM a JOIN c ON a.f = c.k
SELECT a.k, c.k FROM c JOIN a ON a.k = c.f
SELECT a.k, c.k FROM c JOIN a ON a.k = c.d
SELECT a.k, c.k FROM c JOIN a ON a.k = c.j * 3000000000 OR a.k = c.j
SELECT a.k, c.k FROM c JOIN a ON a.k = c.j * 4294967296
SELECT a.k, b.k FROM a JOIN b ON a.d = b.f AND a.j = b.j AND a.p = b.p
SELECT a.k, c.k FROM a JOIN c ON a.t::DATE = c.day
SELECT a.k, c.k FROM a JOIN c ON date_trunc('day', c.t) = a.day
SELECT a.k, b.k FROM a JOIN b ON a.t = b.t
SELECT a.k, b.k FROM a JOIN b ON a.k + 1 = b.k * 2 AND lower(a.s) = lower(b.s)
SELECT a.k, c.k FROM a JOIN c ON a.i IS NOT DISTINCT FROM c.i AND a.s IS NOT DISTINCT FROM c.s
SELECT x.j, y.j FROM (SELECT j, sum(k) * 100000000000000 AS n FROM a GROUP BY j) x
  JOIN (SELECT j, sum(k * 100000000000000) AS n FROM a GROUP BY j) y USING (n)
SELECT c.k, b.k, b.s FROM c JOIN b ON b.g = c.i AND b.k > c.k
SELECT c.k, b.k, b.s FROM c LEFT JOIN b ON (b.g, b.k) = (c.k // 4, c.k)
-- No equality
SELECT a.k, c.k FROM a JOIN c ON a.k BETWEEN c.k AND c.k + 5
SELECT a.k, c.k FROM a FULL JOIN c ON a.k < c.j
SELECT c.k, count(a.k) FROM c LEFT JOIN a ON a.d > c.d + 40 GROUP BY 1
SELECT x.k, y.k FROM c x LEFT JOIN c y ON false
SELECT x.k, y.k FROM c x FULL JOIN c y ON x.p
SELECT k FROM a SEMI JOIN c ON a.k < c.i AND a.d > c.d + 80
-- Filters and values above outer joins
SELECT a.k FROM a LEFT JOIN b ON a.i = b.k WHERE b.k IS NULL
SELECT a.k, b.k FROM a LEFT JOIN b ON a.i = b.k WHERE coalesce(b.j, 1) = 1
SELECT a.k, b.k FROM a FULL JOIN b ON a.i = b.k WHERE a.j = 1 OR b.j = 2
SELECT a.k, b.k FROM a FULL JOIN b ON a.i = b.k WHERE b.j = 2
SELECT a.k, b.k FROM a FULL JOIN b ON a.i = b.k WHERE a.j = 2 AND b.s IS NULL
SELECT x.k, one, z FROM c x LEFT JOIN (SELECT k, 1 AS one, coalesce(i, 0) AS z FROM c) y ON x.j = y.k
SELECT x.k, one FROM c x LEFT JOIN (SELECT k, 1 AS one FROM c) y ON x.j = y.k WHERE one IS NULL
SELECT a.k, b.k, c.k FROM a LEFT JOIN b ON a.i = b.k LEFT JOIN c ON b.j = c.k WHERE a.k < 2000
SELECT a.k, b.k, c.k FROM a LEFT JOIN (b JOIN c ON b.j = c.k) ON a.i = b.k
SELECT a.k, b.k, c.k FROM a LEFT JOIN b ON a.i = b.k JOIN c ON c.j IS NOT DISTINCT FROM b.j AND c.k < 4
SELECT a.k, c.k FROM c JOIN (SELECT * FROM a ORDER BY d, k LIMIT 500) a ON a.i = c.k
SELECT a.k, n FROM c JOIN (SELECT k, row_number() OVER (ORDER BY d, k) AS n FROM a) a ON a.k = c.i
SELECT a.k, c.k FROM a, c WHERE (a.i = c.k AND a.j = 1 AND c.p) OR (a.i = c.k AND a.j = 2 AND NOT c.p)
-- USING and NATURAL
SELECT * FROM c JOIN a USING (k, g)
SELECT *, c.i, b.i FROM c FULL JOIN b USING (i)
SELECT * FROM c x RIGHT JOIN c y USING (s)
SELECT * FROM c x NATURAL JOIN c y
SELECT k, x.k, y.k, z.k FROM c x FULL JOIN (SELECT i AS k FROM c) y USING (k) FULL JOIN (SELECT j AS k FROM c) z USING (k)
SELECT y.* FROM c x JOIN c y USING (k)
-- LATERAL
SELECT c.k, x.k FROM c, LATERAL (SELECT k FROM a WHERE a.i = c.k ORDER BY d DESC, k LIMIT 3) x
SELECT c.k, x.k FROM c LEFT JOIN LATERAL (SELECT k FROM a WHERE a.d > c.d + 30 ORDER BY k LIMIT 2 OFFSET 1) x ON true
SELECT a.k, n, m FROM a, LATERAL (SELECT count(*) AS n, max(s) AS m FROM b WHERE b.i = a.k) x
SELECT c.k, n FROM c LEFT JOIN LATERAL (SELECT count(*) AS n FROM b WHERE b.i = c.i) x ON n > 1
SELECT k, y, z FROM c, LATERAL (SELECT i + 1 AS y) p, LATERAL (SELECT y * 2 AS z) q
SELECT c.k, y FROM c LEFT JOIN LATERAL (SELECT c.k + 1 AS y WHERE c.p) x ON true
SELECT k, n FROM c, generate_series(1, c.j) AS g(n)
SELECT k, v FROM c, LATERAL (VALUES (c.i), (c.g), (5)) x(v)
SELECT c.k, x.* FROM c, LATERAL (SELECT j, sum(a.d + c.d) FROM a WHERE a.k < c.i GROUP BY j) x
SELECT c.k, x.* FROM c, LATERAL (SELECT a.k, rank() OVER (ORDER BY a.j * c.j) FROM a WHERE a.k < c.k) x
SELECT c.k, x.* FROM c, LATERAL (SELECT j, count(*) FROM a WHERE a.i = c.i GROUP BY ROLLUP (j)) x
SELECT c.k, x.* FROM c, LATERAL (SELECT DISTINCT j FROM a WHERE a.i = c.k EXCEPT SELECT c.j) x
-- ASOF
SELECT a.k, b.k, b.s FROM a ASOF JOIN b ON a.i >= b.k
SELECT a.k, b.k FROM a ASOF LEFT JOIN b ON a.j = b.j AND a.t > b.t
SELECT a.k, b.k FROM a ASOF JOIN b ON b.k >= a.i AND a.s = b.s
SELECT a.k, c.k FROM a ASOF LEFT JOIN c ON a.f < c.k WHERE c.k IS NULL OR c.p
SELECT * FROM c ASOF JOIN b USING (j, k)
SELECT c.k, e.k FROM c ASOF LEFT JOIN e ON c.t >= e.t
SELECT c.k, b.k FROM c ASOF JOIN b ON c.day >= b.t WHERE b.j > 0
SELECT x.k, y.k FROM (SELECT k, 3 AS j FROM c) x ASOF JOIN a y ON x.k <= y.k AND x.j = y.j
SELECT a.k, b.k FROM a ASOF LEFT JOIN b ON a.i >= b.k AND b.j = 1 AND a.p
-- Rows
SELECT x.k, y.k, (x.j, x.p) < (y.j, y.p), (x.j, x.p) >= (y.j, y.p), (x.j, x.p) = (y.j, y.p), (x.j, x.p) > (y.j, NULL),
  (x.j, x.p) IN ((y.j, true), (NULL, false)) FROM c x, c y
SELECT k FROM a WHERE (j, i) > (4, 100)
SELECT k, (j, i) = (1, 7), (j, i) <> (1, 7), (j, s) <= (g, 'a') FROM c
SELECT g, k FROM b WHERE (g, k) >= (100, 402) ORDER BY g, k LIMIT 10
