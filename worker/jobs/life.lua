-- Every change to a job. Redis runs each call whole, so a job is never seen half changed.
-- ARGV: the change's name, the job's id, then the change's own arguments.

local id = ARGV[2]
local job, request = 'dlbp:job:' .. id, 'dlbp:request:' .. id
local status, number, holder = unpack(redis.call('HMGET', job, 'status', 'number', 'claim'))

local function now()
  local time = redis.call('TIME')
  return time[1] .. string.format('%06d', time[2])
end

local function become(new_status, ...)
  if status then redis.call('ZREM', 'dlbp:jobs:' .. status, id) end
  redis.call('ZADD', 'dlbp:jobs:' .. new_status, number, id)
  redis.call('HDEL', job, 'claim')
  redis.call('HSET', job, 'status', new_status, ...)
end

local function finish(final_status, ...)
  become(final_status, 'finished_at', now(), ...)
  redis.call('PUBLISH', 'dlbp:ended:' .. id, '')
end

local changes = {}

function changes.create(content, ...)
  number = redis.call('INCR', 'dlbp:job-count')
  redis.call('SET', request, content)
  redis.call('ZADD', 'dlbp:jobs', number, id)
  become('queued', 'number', number, 'created_at', now(), ...)
  return redis.call('HGETALL', job)
end

-- Only the holder of a job's claim may write to it, so a message delivered twice does no harm.
function changes.claim(claim)
  if status ~= 'queued' then return nil end
  become('running', 'claim', claim, 'started_at', now())
  return {redis.call('GET', request), redis.call('HGET', job, 'time_limit')}
end

function changes.update(claim, ...)
  if holder ~= claim then return nil end
  return redis.call('HSET', job, ...)
end

function changes.finish(claim, final_status, ...)
  if holder == claim then finish(final_status, ...) end
end

function changes.release(claim)
  if holder ~= claim then return nil end
  become('queued')
  return redis.call('HDEL', job, 'started_at', 'progress')
end

function changes.cancel()
  if status == 'queued' or status == 'running' then finish('cancelled') end
  return redis.call('HGETALL', job)
end

function changes.delete()
  if not status then return nil end
  redis.call('ZREM', 'dlbp:jobs', id)
  redis.call('ZREM', 'dlbp:jobs:' .. status, id)
  redis.call('PUBLISH', 'dlbp:ended:' .. id, '')
  return redis.call('DEL', job, request)
end

return changes[ARGV[1]](unpack(ARGV, 3))
