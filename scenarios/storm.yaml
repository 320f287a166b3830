# A storm of large jobs, then calm: the estimate climbs, and comes back down.
#
# The storm's first jobs are too big for the estimate and are rejected, until good phases raise it.
# In the calm that follows, bad phases lower it again, one level at a time.
machines: 6
unit: s
norm: 1
policy: { name: a, epsilon: 0.1 }
workload:
  generate:
    - count: 600
      arrivals: { process: poisson, load: 0.6 }
      size: { distribution: log-normal, mean: 6, sigma: 0.7 }
    - count: 60
      arrivals: { process: poisson, load: 1.3 }
      size: { distribution: uniform, min: 100, max: 600 }
    - count: 2400
      arrivals: { process: poisson, load: 0.6 }
      size: { distribution: log-normal, mean: 6, sigma: 0.7 }
