-- Names
SELECT k FROM a, b
SELECT x.k FROM a x, b x WHERE false
SELECT c.k FROM c, c
SELECT k FROM (SELECT 1 AS k), (SELECT 2 AS k)
SELECT k FROM c JOIN e USING (k), a JOIN b USING (k)
SELECT b.k FROM c SEMI JOIN b ON c.k = b.k
SELECT * FROM c JOIN e USING (nothing)
SELECT * FROM c x RIGHT JOIN (SELECT x.k) y ON true
WITH w AS (SELECT 1), w AS (SELECT 2) SELECT * FROM w
WITH w AS (SELECT * FROM w) SELECT * FROM w
SELECT sum(k) OVER w FROM c
-- Shapes
SELECT (SELECT k, j FROM c)
SELECT k IN (SELECT k, j FROM c) FROM c
SELECT k FROM c UNION SELECT k, j FROM c
VALUES (1), (1, 2)
SELECT (k, j) = (1, 2, 3) FROM c
SELECT * FROM c ASOF JOIN a ON c.k = a.k
-- Groups and windows
SELECT k FROM c GROUP BY ROLLUP (j)
SELECT (SELECT c.k) FROM c GROUP BY j
SELECT grouping(k) FROM c GROUP BY j
SELECT sum(sum(k)) FROM c
SELECT k FROM c WHERE rank() OVER () = 1
SELECT sum(rank() OVER ()) FROM c
SELECT sum(rank() OVER ()) OVER () FROM c
SELECT k FROM c QUALIFY k > 1
SELECT rank() FROM c
SELECT lower(s) OVER () FROM c
SELECT lower(s) FILTER (WHERE p) FROM c
SELECT sum(k) OVER (ORDER BY k, j RANGE 1 PRECEDING) FROM c
SELECT sum(k) OVER (ORDER BY s RANGE 1 PRECEDING) FROM c
SELECT sum(k) OVER (ROWS UNBOUNDED FOLLOWING) FROM c
SELECT ntile(0) OVER () FROM c
SELECT quantile(k, 2) FROM c
SELECT median() FROM c
SELECT lag() OVER () FROM c
-- Values
SELECT (SELECT k FROM c)
SELECT (SELECT a.k FROM a WHERE a.j = c.j) FROM c
SELECT k % 0 FROM c
SELECT d // 0 FROM c
SELECT chr(-1)
SELECT chr(55296)
SELECT 1 << 40
SELECT (-2147483647 - 1) // -1
SELECT make_date(2023, 2, 29)
SELECT strptime('x', '%Y')
SELECT strftime(t, '%Q') FROM c
SELECT regexp_matches(s, '(') FROM c
SELECT '{' ->> 'a'
SELECT t AT TIME ZONE 'Nowhere/Land' FROM c
SELECT * FROM range(1, 5, 0)
SELECT lpad('a', 3, '')
