# Steady load: the estimate stays near one level, and little is rejected.
#
# Eight machines are 85% busy with jobs of similar size. The algorithm keeps trying a lower estimate, and the
# next big job puts it back. That costs about 1% of the jobs, well under ε.
machines: 8
unit: s
policy: { name: a, epsilon: 0.1 }
workload:
  generate:
    count: 20000
    arrivals: { process: poisson, load: 0.85 }
    size: { distribution: exponential, mean: 60 }
