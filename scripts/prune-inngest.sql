-- Deletes old history from a self-hosted Inngest server's own database. Millrace's function runs last 6 days at most,
-- and their state is in Redis, so nothing here is still needed.
SET timezone = 'UTC';
SELECT now() - interval '14 days' AS cutoff \gset

DELETE FROM events WHERE received_at < :'cutoff';
DELETE FROM event_batches WHERE executed_at < :'cutoff';
DELETE FROM function_runs WHERE run_started_at < :'cutoff';
DELETE FROM function_finishes WHERE created_at < :'cutoff';
DELETE FROM history WHERE created_at < :'cutoff';
DELETE FROM spans WHERE start_time < :'cutoff';
DELETE FROM traces WHERE "timestamp" < :'cutoff';
DELETE FROM trace_runs WHERE queued_at < extract(epoch FROM :'cutoff'::timestamptz) * 1000;
