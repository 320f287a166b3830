# Steady load: the estimate settles, and little is rejected.
#
# Eight machines are 85% busy with jobs of similar size. Once the estimate fits them, phases end seldom,
# and the rejected share stays well under ε.
machines: 8
unit: s
policy: { name: a, epsilon: 0.1 }
workload:
  generate:
    count: 20000
    arrivals: { process: poisson, load: 0.85 }
    size: { distribution: exponential, mean: 60 }
