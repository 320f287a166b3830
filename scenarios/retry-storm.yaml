# A short spike, and a collapse that outlasts it.
#
# Sixteen workers run at 65% load. For eight seconds the load is 170%, the queues grow past the clients' timeout, and
# the clients try again. The servers still do the abandoned work, so the retries keep them overloaded for good.
#
# One setting cures it: --policy round-robin:maxWait=500ms turns away what has queued for too long to be of use.
machines: 4
slots: 4
unit: s
policy: round-robin
clients: { timeout: 2s, retries: 2, backoff: 200ms, jitter: 0.5 }
workload:
  generate:
    - duration: 15s
      arrivals: { process: poisson, rate: 52 }
      size: &size { distribution: log-normal, mean: 200ms, sigma: 0.5 }
    - duration: 8s
      arrivals: { process: poisson, rate: 136 }
      size: *size
    - duration: 37s
      arrivals: { process: poisson, rate: 52 }
      size: *size
