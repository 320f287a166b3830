# A storm of large jobs, then calm: the estimate climbs, and comes back down.
#
# The storm's first jobs are too big for the estimate and are rejected, until good phases raise it.
# In the calm that follows, bad phases lower it again, one level at a time. The sawtooth before and after
# is the algorithm trying a lower estimate, and being put right by the next big job.
machines: 6
unit: s
norm: 2
seed: 2
policy: { name: a, epsilon: 0.1 }
workload:
  generate:
    - count: 500
      arrivals: { process: poisson, load: 0.7 }
      size: { distribution: uniform, min: 2, max: 12 }
    - count: 120
      arrivals: { process: poisson, load: 1.1 }
      size: { distribution: uniform, min: 100, max: 300 }
    - count: 1500
      arrivals: { process: poisson, load: 0.5 }
      size: { distribution: uniform, min: 2, max: 12 }
