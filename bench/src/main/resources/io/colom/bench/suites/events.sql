-- totals
SELECT count(*), sum(bytes_sent), avg(screen_width), min(event_date), max(event_date) FROM events;
-- one user
SELECT event_id, url FROM events WHERE user_id = (SELECT user_id FROM events WHERE event_id = 1000) ORDER BY event_id;
-- distinct users
SELECT count(DISTINCT user_id) FROM events;
-- distinct phrases
SELECT count(DISTINCT search_phrase) FROM events;
-- distinct URLs
SELECT count(DISTINCT url) FROM events;
-- campaigns
SELECT campaign_id, count(*) AS n, sum(revenue) FROM events WHERE campaign_id IS NOT NULL
GROUP BY campaign_id ORDER BY n DESC, campaign_id;
-- users by region
SELECT region_id, count(DISTINCT user_id) AS users FROM events GROUP BY region_id ORDER BY users DESC, region_id LIMIT 10;
-- countries, several counts
SELECT country, count(*), avg(latency_ms), count(DISTINCT user_id), count(DISTINCT site_id) FROM events
GROUP BY country ORDER BY country;
-- browsers and systems
SELECT browser, os, count(*), count(*) FILTER (WHERE is_mobile), avg(bytes_sent) FROM events GROUP BY ALL ORDER BY 1, 2;
-- top phrases
SELECT search_phrase, count(*) AS n FROM events WHERE search_phrase <> '' GROUP BY 1 ORDER BY n DESC, 1 LIMIT 10;
-- users by phrase
SELECT search_phrase, count(DISTINCT user_id) AS users FROM events WHERE search_phrase <> ''
GROUP BY 1 ORDER BY users DESC, 1 LIMIT 10;
-- top users
SELECT user_id, count(*) AS n FROM events GROUP BY user_id ORDER BY n DESC, user_id LIMIT 10;
-- users and phrases
SELECT user_id, search_phrase, count(*) AS n FROM events GROUP BY 1, 2 ORDER BY n DESC, 1, 2 LIMIT 10;
-- sessions
SELECT session_id, client_ip, count(*) AS n, sum(bytes_sent), max(event_time) FROM events
GROUP BY 1, 2 ORDER BY n DESC, 1, 2 LIMIT 10;
-- top URLs
SELECT url, count(*) AS n FROM events GROUP BY url ORDER BY n DESC, url LIMIT 10;
-- titles of one site
SELECT title, count(*) AS n FROM events WHERE site_id = 0 AND event_date >= DATE '2026-03-10' AND status = 200
GROUP BY title ORDER BY n DESC, title LIMIT 10 OFFSET 1000;
-- a word in URLs
SELECT count(*) FROM events WHERE url LIKE '%quiban%';
-- a word in titles
SELECT search_phrase, min(url), count(*) AS n FROM events
WHERE title LIKE '%gorsha%' AND url NOT LIKE '%ox%' AND search_phrase <> '' GROUP BY 1 ORDER BY n DESC, 1 LIMIT 10;
-- whole rows
SELECT * FROM events WHERE user_agent ILIKE '%opera/13%' ORDER BY latency_ms DESC, event_id LIMIT 10;
-- lengths of URLs
SELECT site_id, avg(length(url)) AS mean, count(*) FROM events GROUP BY site_id HAVING count(*) > 100
ORDER BY site_id LIMIT 25;
-- referring hosts
SELECT split_part(referrer, '/', 3) AS host, count(*) AS n FROM events WHERE referrer IS NOT NULL
GROUP BY host ORDER BY n DESC, host LIMIT 25;
-- minutes
SELECT date_trunc('minute', event_time) AS minute, count(*), count(*) FILTER (WHERE status >= 500) FROM events
WHERE event_time::DATE BETWEEN DATE '2026-03-10' AND DATE '2026-03-12' GROUP BY 1 ORDER BY 1 LIMIT 100;
-- latencies
SELECT kind, median(latency_ms), quantile_cont(latency_ms, 0.99), stddev(latency_ms) FROM events GROUP BY kind ORDER BY kind;
-- rollup
SELECT event_date, kind, count(*), sum(revenue) FROM events GROUP BY ROLLUP (event_date, kind) ORDER BY 1, 2;
-- deep in a sort of numbers
SELECT event_id, bytes_sent FROM events ORDER BY bytes_sent DESC, event_id LIMIT 10 OFFSET 1000000;
-- deep in a sort of URLs
SELECT url, event_id FROM events ORDER BY url, event_id LIMIT 10 OFFSET 500000;
-- slowest of each site
SELECT site_id, event_id, latency_ms FROM events
QUALIFY row_number() OVER (PARTITION BY site_id ORDER BY latency_ms DESC, event_id) <= 2 ORDER BY 1, 2 LIMIT 20;
-- gaps between events
SELECT count(*), max(epoch(gap)) FROM (
  SELECT event_time - lag(event_time) OVER (PARTITION BY user_id ORDER BY event_id) AS gap FROM events)
WHERE gap > INTERVAL 30 MINUTE;
-- buyers who searched
SELECT country, count(*), sum(revenue) FROM events
WHERE kind = 'checkout' AND user_id IN (SELECT user_id FROM events WHERE kind = 'search') GROUP BY 1 ORDER BY 1;
-- retention
WITH firsts AS (SELECT user_id, min(event_date) AS first_day FROM events GROUP BY user_id)
SELECT event_date - first_day AS days, count(DISTINCT user_id) FROM events JOIN firsts USING (user_id) GROUP BY 1 ORDER BY 1;
