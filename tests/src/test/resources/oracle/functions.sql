-- Numbers
SELECT k, i % 7, j % 3, k % nullif(j, 0), d % 2, d % 0.3, mod(i, -4), f % 2 FROM a
SELECT k, i // 7, k // nullif(j, 0), divide(j, 2), f // 2, d // 2, f % 0, sqrt(j), ln(j), log(j, k), log2(j), asin(j) FROM c
SELECT k, floor(d), ceil(d), ceiling(f), floor(f), trunc(d), trunc(f), round(d, 1), round(f), abs(j) FROM a
SELECT k, floor(i), ceil(j), trunc(i), round(i, -2), floor(d * d * d), sign(d), sign(f), sign(j) FROM c
SELECT k, power(j, 2), pow(f, 0.5), j ^ 3, 2 ** j, -2 ^ 2, sqrt(i), cbrt(d), exp(j), ln(k + 1), log(k + 1), log2(k + 1),
  log10(k + 1), log(3, k + 1) FROM c
SELECT k, sin(f), cos(f), tan(d), asin(j / 6), acos(j / 6), atan(f), atan2(j, k), degrees(f), radians(d), pi() FROM c
SELECT k, isnan(f / j), isinf(f / j), isfinite(f / j), i & 5, i | j, xor(k, 3), k << 3, j >> 1, 1 << k FROM c
SELECT k, greatest(i, j, k), least(d, f), greatest(s, 'b'), least(t, day), greatest(NULL, i), least(j) FROM a
SELECT k, nullif(j, 1), nullif(s, ''), nullif(d, j), ifnull(i, -1), if(p, s, 'no'), coalesce(i, j, d) FROM a
SELECT k, try_cast(s AS INT), try_cast(s AS DATE), try_cast(d * 100 AS DECIMAL(4, 1)), try_cast(j * 1e9 AS INT),
  try_cast(s AS DOUBLE), try_cast(s AS BOOLEAN), try_cast('x' AS INT) FROM a
SELECT k, CASE -j WHEN 1 THEN 'a' WHEN -1 THEN 'b' END, p IS TRUE, p IS NOT FALSE, i IS DISTINCT FROM 7, s ISNULL, s NOTNULL FROM c
SELECT k, CASE WHEN j > 0 THEN ln(j) END, CASE WHEN s = '12' THEN s::INT END, coalesce(k, sqrt(-1 - k)) FROM a
SELECT k FROM a WHERE j > 0 AND ln(j) > 1
-- Strings
SELECT k, length(s), len(s), char_length(s), strlen(s), upper(s), ucase(s), lower(s), lcase(s), reverse(s) FROM a
SELECT s, n, m, substr(s, n), substring(s, n, m) FROM (SELECT DISTINCT s FROM a WHERE length(s) < 9), range(-8, 8) x(n), range(-3, 4) y(m)
SELECT s, n, left(s, n), right(s, n), repeat(s, n), lpad(s, n::INT, 'xy'), rpad(s, n::INT, '.'), split_part(s, ',', n), split_part(s, '', n)
  FROM (SELECT DISTINCT s FROM a WHERE length(s) < 9), range(-7, 8) x(n)
SELECT k, trim(s), ltrim(s), rtrim(s), trim(s, 'ah'), ltrim(s, 'é'), trim(BOTH 'a' FROM s), trim(LEADING FROM s),
  substring(s FROM 2 FOR 3), position('a' IN s) FROM a
SELECT k, replace(s, 'a', 'xx'), replace(s, '', 'x'), s || k, s || NULL, concat(s, j, NULL, d), concat_ws('-', s, i, p),
  concat_ws(s, 'a', 'b'), f || '', t || '' FROM a
SELECT x.k, y.k, strpos(x.s, y.s), instr(y.s, 't'), contains(x.s, y.s), starts_with(x.s, y.s), ends_with(x.s, y.s),
  x.s LIKE y.s, x.s ILIKE y.s FROM c x, c y
SELECT k, contains(s, '%'), prefix(s, 'a'), suffix(s, '1'), s ILIKE 'A%', s NOT ILIKE '%É', s ILIKE '50!%' ESCAPE '!',
  ascii(s), unicode(s), chr(k % 500 + 65), octet_length('ab'::BLOB) FROM a
SELECT 'a%' ILIKE 'AX%' ESCAPE 'X', 'x!' ILIKE 'X!' ESCAPE '#', 'a!' ILIKE 'A!!' ESCAPE '!', url_decode('a%20b+c%C3%A9')
SELECT k, regexp_matches(s, '\d{3}$'), regexp_full_match(s, 'a.*'), regexp_matches(s, '^A', 'i'), s ~ 'a.', s !~ '.',
  s SIMILAR TO '[a-b]+', regexp_extract(s, '//([^/]+)/(\w+)', 2), regexp_extract(s, '\d+') FROM a
SELECT k, regexp_replace(s, '[aeé]', '_'), regexp_replace(s, '(\w)(\d)', '\2\1', 'g'), regexp_replace(s, 'a*', '-', 'g'),
  regexp_replace(s, '^https?://(?:www\.)?([^/]+)/.*$', '\1'), regexp_matches(s, NULL) FROM a
SELECT x, x ->> 'a', x ->> '$.b.c', json_extract_string(x, '$.d[1]'), json_extract(x, '$.b')::VARCHAR, (x -> 'a')::VARCHAR,
  json_extract(x, '/d/0')::VARCHAR, x ->> 0, x -> 'b' ->> 'c', json_valid(x), json_valid(x || '}'), x ->> '$.d.0', x ->> '$[0]'
  FROM (VALUES ('{"a": "x\ny", "b": {"c": 1.5}, "d": [true, null]}'), ('{"a": null, "0": 1}'), ('[1, 2]'), ('{"a": 1e2, "b": [1.50, {}]}'), ('3'), (NULL)) v(x)
-- Times
SELECT k, year(t), quarter(t), month(t), week(day), weekofyear(t), day(t), dayofmonth(day), dayofweek(day), dayofyear(day),
  isodow(day), isoyear(day), hour(t), minute(t), second(t), millisecond(t), microsecond(t), epoch(t), epoch(day) FROM a
SELECT k, date_part('dow', t), datepart('year', day), extract(week FROM day), date_trunc('week', t), datetrunc('quarter', day),
  last_day(t), dayname(day), monthname(t), date(t), date_add(t, INTERVAL 1 MONTH), time_bucket(INTERVAL 2 WEEK, t) FROM a
SELECT k, date_diff('day', t, day), date_diff('week', t, day), datediff('month', day, t), date_diff('year', t, day),
  date_diff('quarter', t, day), date_diff('hour', day, t), date_diff('second', t, day), date_diff('millisecond', day, t) FROM a
SELECT k, day - DATE '2024-01-01', day + 3, day - g, epoch(t - day), (t - TIMESTAMP '2024-01-01')::VARCHAR, t - day > INTERVAL 3 DAY,
  t + INTERVAL (j) HOUR, t + j * INTERVAL 1 DAY, day + (t - TIMESTAMP '2024-01-01') FROM a
SELECT k, extract(day FROM t - day), extract(hour FROM t - day), epoch_ms(t - day) FROM c
SELECT k, epoch_ms(t), epoch_us(t), epoch_ns(t), epoch_ms(day), epoch_ms(k * 1000003::BIGINT), epoch(to_timestamp(f)),
  make_timestamp(j), make_date(2000 + j, 2, 28), make_timestamp(2024, 1, 2, 3, 4, k % 60 + 0.5) FROM a
SELECT k, t + to_days(g), t + to_hours(j), t - to_minutes(j), t + to_seconds(f), t + to_milliseconds(k), t + to_microseconds(j),
  t + to_weeks(1), t + to_months(2), t + to_years(1) FROM c
SELECT k, strftime(t, '%Y-%m-%d %H:%M:%S.%f %g'), strftime(day, '%a %A %b %B %-d %j %y %u %w %V %G %%'),
  strftime('%I %p %-H %x %X %c', t), strptime(strftime(t, '%d/%b/%Y:%H:%M:%S'), '%d/%b/%Y:%H:%M:%S'), try_strptime(s, '%d') FROM a
SELECT strptime('20240229', '%Y%m%d'), strptime('1/2/24 3:04 PM', '%m/%d/%y %I:%M %p'), try_strptime('2023-02-29', '%Y-%m-%d'),
  strptime('10:00:01.5', '%H:%M:%S.%f'), epoch(strptime('2024-01-01 10:00 +0230', '%Y-%m-%d %H:%M %z')), strptime('2024 060', '%Y %j')
SELECT strptime('Jan  2 03:04:05', '%b %d %X'), strptime('3', '%I'), strptime('01022024', '%m%d%Y'), strptime('24', '%Y'),
  epoch(strptime('5 -02:30', '%H %z')), strptime('240229', '%y%m%d'), strptime('60', '%j')
SELECT k, epoch(t AT TIME ZONE 'America/New_York'), t::TIMESTAMPTZ AT TIME ZONE 'Asia/Kolkata',
  timezone('Europe/Paris', timezone('UTC', t)) FROM a
SELECT epoch(TIMESTAMP '2024-03-31 02:30:00' AT TIME ZONE 'Europe/Paris'), epoch(TIMESTAMP '2024-10-27 02:30:00' AT TIME ZONE 'Europe/Paris')
SELECT current_date = today(), now() = current_timestamp, now()::DATE = current_date, count(*) FROM a WHERE t < now()
SELECT k FROM a WHERE year(t) = 2024 AND t::DATE <= '2024-01-02' AND date_trunc('hour', t) <> '2024-01-01 05:00:00'
