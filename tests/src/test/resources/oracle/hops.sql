-- Hopping windows. DuckDB is given each as a series.
SELECT * FROM hop(c, t, INTERVAL 20 MINUTE, INTERVAL 1 HOUR)
SELECT k, window_start, window_end FROM hop(c, day, INTERVAL 2 MONTH, INTERVAL 5 MONTH)
SELECT k, window_start FROM hop(a, t, INTERVAL 5 HOUR, INTERVAL 2 HOUR)
SELECT window_start, window_end, count(*), count(f), sum(d), avg(f), min(s), max(t)
  FROM hop(a, t, INTERVAL 6 HOUR, INTERVAL 1 DAY) GROUP BY ALL
SELECT j, f, window_end, sum(i) FILTER (WHERE p) FROM hop(a, t, INTERVAL 4 DAY, INTERVAL 7 DAY) GROUP BY ALL
SELECT window_start, count(*) FROM hop(a, t, INTERVAL 7 HOUR, INTERVAL 3 HOUR) GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT 9
SELECT window_start, sum(j) FROM hop(b, day, INTERVAL 1 MONTH, INTERVAL 1 YEAR) GROUP BY 1
SELECT window_start, count(*) FROM hop(b, day, INTERVAL 18 HOUR, INTERVAL 2 DAY) GROUP BY 1
SELECT window_start, count(DISTINCT s), median(i), stddev(f) FROM hop(a, t, INTERVAL 1 WEEK, INTERVAL 2 WEEK) GROUP BY 1
SELECT window_start, max(epoch_us(t) - epoch_us(window_start)) FROM hop(a, t, INTERVAL 1 WEEK, INTERVAL 2 WEEK) GROUP BY 1
SELECT window_start, count(*) FROM hop(a, t, INTERVAL 1 DAY, INTERVAL 3 DAY)
  WHERE window_start >= '2024-01-10' AND window_end <= '2024-01-20' AND j > 0 GROUP BY 1
SELECT window_end, count(*) FROM hop(b, day, INTERVAL 1 MONTH, INTERVAL 3 MONTH)
  GROUP BY 1 HAVING window_end IN ('2024-03-01', '2024-08-01', '2024-08-02') AND count(*) > 1
SELECT count(*), sum(i) FROM hop(a, t, INTERVAL 1 DAY, INTERVAL 3 DAY) WHERE window_start = '2024-02-29'
SELECT count(*), sum(i) FROM hop(e, t, INTERVAL 1 DAY, INTERVAL 3 DAY) WHERE window_start = '2024-02-29'
SELECT window_start, count(*) FROM hop(a, t, INTERVAL 1 DAY, INTERVAL 3 DAY) WHERE day > window_start GROUP BY 1
SELECT day > window_end, dayofweek(window_start), count(*) FROM hop(a, t, INTERVAL 1 DAY, INTERVAL 3 DAY) GROUP BY ALL
SELECT month(window_start), p, count(*) FROM hop(a, t, INTERVAL 1 DAY, INTERVAL 3 DAY) GROUP BY ROLLUP (1, 2)
SELECT window_start, count(*) FROM hop((SELECT t - INTERVAL 60 YEAR AS u FROM a), u, INTERVAL 9 DAY, INTERVAL 12 DAY) GROUP BY 1
SELECT c.k, w.k, w.window_end FROM c LEFT JOIN hop(c, t, INTERVAL 1 HOUR, INTERVAL 2 HOUR) w ON w.k = c.j
SELECT k, (SELECT max(n) FROM (SELECT count(*) AS n FROM hop((SELECT t FROM a WHERE a.j = c.j), t, INTERVAL 1 DAY, INTERVAL 2 DAY)
  GROUP BY window_start)) FROM c
WITH x AS (SELECT t, i FROM c) SELECT window_start, sum(i) FROM hop(x, t, INTERVAL 1 HOUR, INTERVAL 3 HOUR) GROUP BY 1
