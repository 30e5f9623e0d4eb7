-- Every change to a job. Redis runs each call whole, so a job is never seen half changed.
-- ARGV: the change's name, then its arguments. docs/architecture.md lists the keys.
--
-- A full Redis refuses a script only if its first write takes memory. `create` starts with such a
-- write; every other change starts by removing something, so accepted jobs still run to their end.

local MOST_ATTEMPTS = 3
local LEASE = 10e6 -- times are in microseconds
local LOST_RETENTION = 7 * 24 * 3600 -- seconds, for a job whose own setting went with its record
local BUCKETS = {0.01, 0.1, 1, 10, 60, 600, 3600}

local clock = redis.call('TIME')
local now = clock[1] * 1e6 + clock[2]

local function stamp(moment) return string.format('%.0f', moment) end

local function load(id)
  local key = 'dlbp:job:' .. id
  local status, caller, number, claim = unpack(redis.call('HMGET', key, 'status', 'caller', 'number', 'claim'))
  return status and {id = id, key = key, status = status, caller = caller, number = number, claim = claim}
end

local function get(job, field) return redis.call('HGET', job.key, field) end

local function index(caller, status) return 'dlbp:jobs:' .. caller .. (status and ':' .. status or '') end

local function count(name) redis.call('HINCRBY', 'dlbp:counts', name, 1) end

local function observe(name, since)
  local seconds, bucket = math.max(0, now - since) / 1e6, 'inf'
  for at = #BUCKETS, 1, -1 do
    if seconds <= BUCKETS[at] then bucket = BUCKETS[at] end
  end
  for _, edge in ipairs(BUCKETS) do redis.call('HSETNX', 'dlbp:counts', name .. ':' .. edge, 0) end
  count(name .. ':' .. bucket)
  redis.call('HINCRBYFLOAT', 'dlbp:counts', name .. ':sum', string.format('%.6f', seconds))
end

local function become(job, status, ...)
  if job.status then redis.call('ZREM', index(job.caller, job.status), job.id) end
  redis.call('ZREM', 'dlbp:leases', job.id)
  redis.call('HDEL', job.key, 'claim')
  redis.call('ZADD', index(job.caller, status), job.number, job.id)
  redis.call('HSET', job.key, 'status', status, ...)
end

-- A user may be denied PUBLISH. Whoever waits also polls, so that must not stop a change half way.
local function announce(job) redis.pcall('PUBLISH', 'dlbp:ended:' .. job.id, '') end

local function finish(job, status, ...)
  local expires_at = stamp(now + get(job, 'retention') * 1e6)
  become(job, status, 'finished_at', stamp(now), 'expires_at', expires_at, ...)
  redis.call('ZADD', 'dlbp:expiries', expires_at, job.id)
  if get(job, 'callback_url') ~= 'null' then redis.call('ZADD', 'dlbp:callbacks', stamp(now), job.id) end
  count('finished:' .. status)
  if get(job, 'started_at') then observe('run', get(job, 'started_at')) end
  announce(job)
end

local function fail(job, code, detail, ...) finish(job, 'failed', 'error', cjson.encode({code = code, detail = detail}), ...) end

local function requeue(job, cause, ...)
  become(job, 'queued', 'queued_at', stamp(now), ...)
  count('retries:' .. cause)
end

local function lose_attempt(job, code, detail, ...)
  if tonumber(get(job, 'attempts')) < MOST_ATTEMPTS then return requeue(job, code, ...) end
  fail(job, code, detail .. ' That was the last of ' .. MOST_ATTEMPTS .. ' attempts.', ...)
end

local function remove(job)
  for _, key in ipairs({index(job.caller), index(job.caller, job.status), 'dlbp:leases', 'dlbp:expiries', 'dlbp:callbacks'}) do
    redis.call('ZREM', key, job.id)
  end
  announce(job)
  redis.call('DEL', job.key, 'dlbp:request:' .. job.id, get(job, 'idempotency') or job.key)
end

-- What a store that evicts, or a deletion by hand, leaves behind.

local EVICTED = 'The store may evict keys; its maxmemory-policy must be noeviction. Post the request again.'

local function fail_without_request(job)
  if redis.call('EXISTS', 'dlbp:request:' .. job.id) == 1 then return false end
  fail(job, 'request_lost', 'Its request has gone from the store. ' .. EVICTED)
  return true
end

-- The job is still in one of its caller's lists, but its record has gone. It gets one that says so.
local function mark_lost(id, list, caller, number)
  if load(id) or redis.call('ZREM', list, id) == 0 then return end
  local job = {id = id, key = 'dlbp:job:' .. id, caller = caller, number = number}
  for _, status in ipairs({'queued', 'running', 'succeeded', 'cancelled'}) do redis.call('ZREM', index(caller, status), id) end
  redis.call('HSET', job.key, 'format', 1, 'caller', caller, 'number', number, 'attempts', 0, 'created_at', stamp(now),
    'name', 'null', 'callback_url', 'null', 'retention', LOST_RETENTION)
  redis.call('ZADD', index(caller), number, id)
  fail(job, 'job_lost', 'Its record has gone from the store. ' .. EVICTED)
end

-- The first jobs of a sorted set, up to a score. A caller's list takes its name.
local function first(key, most, score, caller)
  local jobs, found = {}, redis.call('ZRANGEBYSCORE', key, '-inf', score or '+inf', 'WITHSCORES', 'LIMIT', 0, most)
  for at = 1, #found, 2 do
    local job = load(found[at])
    if job then
      table.insert(jobs, job)
    elseif caller then
      mark_lost(found[at], key, caller, found[at + 1])
    else
      redis.call('ZREM', key, found[at])
    end
  end
  return jobs
end

local function next_in_queue(caller)
  for _ = 1, 100 do
    local job = first(index(caller, 'queued'), 1, nil, caller)[1]
    if job and not fail_without_request(job) then return job end
    if redis.call('ZCARD', index(caller, 'queued')) == 0 then return nil end
  end
end

local function due(schedule, most) return first(schedule, most, stamp(now)) end

local changes = {}

-- What callers do. Another caller's job is no job at all.

local function owned(change)
  return function(id, caller)
    local job = load(id)
    return job and job.caller == caller and change(job)
  end
end

function changes.create(id, caller, content, most_queued, key_digest, fingerprint, ...)
  local idempotency = key_digest ~= '' and 'dlbp:idempotency:' .. caller .. ':' .. key_digest
  local earlier = idempotency and load(redis.call('GET', idempotency) or '')
  if earlier then
    if get(earlier, 'fingerprint') ~= fingerprint then return {'conflict'} end
    return {'repeated', earlier.id, redis.call('HGETALL', earlier.key)}
  end
  if redis.call('ZCARD', index(caller, 'queued')) >= tonumber(most_queued) then return {'full'} end

  local job = {id = id, key = 'dlbp:job:' .. id, caller = caller, number = redis.call('HINCRBY', 'dlbp:numbers', caller, 1)}
  redis.call('SET', 'dlbp:request:' .. id, content)
  become(job, 'queued', 'caller', caller, 'number', job.number, 'attempts', 0, 'created_at', stamp(now), 'queued_at', stamp(now), ...)
  redis.call('ZADD', index(caller), job.number, id)
  redis.call('ZADD', 'dlbp:callers', 'NX', 0, caller)
  if idempotency then
    redis.call('SET', idempotency, id)
    redis.call('HSET', job.key, 'idempotency', idempotency, 'fingerprint', fingerprint)
  end
  count('submitted')
  return {'created', id, redis.call('HGETALL', job.key)}
end

changes.cancel = owned(function(job)
  if job.status == 'queued' or job.status == 'running' then finish(job, 'cancelled') end
  return redis.call('HGETALL', job.key)
end)

changes.delete = owned(function(job)
  remove(job)
  return true
end)

-- What workers do. Only the holder of a job's claim may write to it.

local function held(change)
  return function(id, claim, ...)
    local job = load(id)
    return job and job.claim == claim and (change(job, ...) or true)
  end
end

local function granted(job) return {job.id, redis.call('GET', 'dlbp:request:' .. job.id), redis.call('HGETALL', job.key)} end

-- The oldest job of the caller with the fewest running; among equals, the one served longest ago.
-- A worker that never heard the answer asks again with the same claim, and gets the same job.
function changes.claim(claim, format)
  local job, fewest
  for _, caller in ipairs(redis.call('ZRANGE', 'dlbp:callers', 0, -1)) do
    local oldest, running = next_in_queue(caller), first(index(caller, 'running'), -1, nil, caller)
    for _, other in ipairs(running) do
      if other.claim == claim and not fail_without_request(other) then return granted(other) end
    end
    local is_readable = oldest and tonumber(get(oldest, 'format')) <= tonumber(format)
    if is_readable and (not job or #running < fewest) then job, fewest = oldest, #running end
  end
  if not job then return nil end
  become(job, 'running', 'claim', claim, 'started_at', get(job, 'started_at') or stamp(now))
  redis.call('HINCRBY', job.key, 'attempts', 1)
  redis.call('ZADD', 'dlbp:leases', stamp(now + LEASE), job.id)
  redis.call('ZADD', 'dlbp:callers', stamp(now), job.caller)
  observe('wait', get(job, 'queued_at'))
  return granted(job)
end

changes.holds = held(function() end)

changes.update = held(function(job, ...)
  redis.call('ZREM', 'dlbp:leases', job.id)
  redis.call('ZADD', 'dlbp:leases', stamp(now + LEASE), job.id)
  redis.call('HSET', job.key, ...)
end)

changes.succeed = held(function(job, ...) finish(job, 'succeeded', ...) end)

changes.count_false_proof = held(function() count('false_proofs') end)

changes.fail = held(lose_attempt)

changes.release = held(function(job, ...) requeue(job, 'handed_back', 'attempts', get(job, 'attempts') - 1, ...) end)

-- What every process does once a second. Returns the jobs whose workers have fallen silent.
function changes.sweep(worker)
  local last = tonumber(redis.call('GET', 'dlbp:swept-at')) or 0
  redis.call('DEL', 'dlbp:swept-at')
  redis.call('SET', 'dlbp:swept-at', stamp(now))
  if now - last > LEASE / 4 then -- the store was away, so workers could not renew their leases
    for _, id in ipairs(redis.call('ZRANGE', 'dlbp:leases', 0, -1)) do redis.call('ZADD', 'dlbp:leases', stamp(now + LEASE), id) end
  end
  if worker ~= '' then redis.call('ZADD', 'dlbp:workers', stamp(now + LEASE / 2), worker) end
  redis.call('ZREMRANGEBYSCORE', 'dlbp:workers', '-inf', stamp(now))
  for _, job in ipairs(due('dlbp:expiries', 500)) do
    local callback_due = redis.call('ZSCORE', 'dlbp:callbacks', job.id)
    if callback_due then redis.call('ZADD', 'dlbp:expiries', stamp(math.max(now, callback_due) + LEASE), job.id) else remove(job) end
  end
  local lost = {}
  for at, job in ipairs(due('dlbp:leases', 100)) do
    lose_attempt(job, 'worker_lost', 'Its worker died or stopped answering.')
    lost[at] = job.id
  end
  return lost
end

changes.mark_lost = mark_lost

-- Puts a job back in the lists that it belongs in, any of which may have been evicted.
function changes.repair(id)
  local job = load(id)
  if not job then return end
  redis.call('ZREM', index(job.caller), id)
  redis.call('ZADD', index(job.caller), job.number, id)
  redis.call('ZADD', index(job.caller, job.status), job.number, id)
  redis.call('ZADD', 'dlbp:callers', 'NX', 0, job.caller)
  local last = tonumber(redis.call('HGET', 'dlbp:numbers', job.caller)) or 0
  redis.call('HSET', 'dlbp:numbers', job.caller, math.max(last, job.number))
  if job.status == 'running' then
    redis.call('ZADD', 'dlbp:leases', 'NX', stamp(now + LEASE), id)
  elseif job.status == 'queued' then
    fail_without_request(job)
  else
    redis.call('ZADD', 'dlbp:expiries', 'NX', get(job, 'expires_at'), id)
  end
end

-- Callbacks. One that is taken and never settled falls due again.

function changes.take_callback(seconds)
  local job = due('dlbp:callbacks', 1)[1]
  if not job then return nil end
  redis.call('ZREM', 'dlbp:callbacks', job.id)
  redis.call('ZADD', 'dlbp:callbacks', stamp(now + seconds * 1e6), job.id)
  redis.call('HINCRBY', job.key, 'callback_attempts', 1)
  return {job.id, redis.call('HGETALL', job.key)}
end

function changes.settle_callback(id, outcome, seconds)
  if redis.call('ZREM', 'dlbp:callbacks', id) == 0 then return end
  if outcome == 'retried' then redis.call('ZADD', 'dlbp:callbacks', stamp(now + seconds * 1e6), id) end
  count('callbacks:' .. outcome)
end

function changes.census()
  local queued, oldest = 0, now
  for _, caller in ipairs(redis.call('ZRANGE', 'dlbp:callers', 0, -1)) do
    queued = queued + redis.call('ZCARD', index(caller, 'queued'))
    local job = next_in_queue(caller)
    oldest = math.min(oldest, job and tonumber(get(job, 'queued_at')) or now)
  end
  local running, callbacks = redis.call('ZCARD', 'dlbp:leases'), redis.call('ZCARD', 'dlbp:callbacks')
  return {queued, running, now - oldest, callbacks, redis.call('HGETALL', 'dlbp:counts')}
end

return changes[ARGV[1]](unpack(ARGV, 2))
