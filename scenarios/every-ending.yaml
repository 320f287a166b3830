# Lowered constants, which reach every phase ending and every reason for which b rejects a job.
#
# The default constants leave queues thousands of jobs deep, so half of the chart is seldom used.
# Lowering them shows all of it in a short run, and voids the guarantee on the rejected share.
machines: 3
resolution: 0.01
policy: { name: b, epsilon: 0.25, alpha: 0.5, beta: 2, growth: 2, tolerance: 1, patience: 1 }
workload:
  generate:
    count: 400
    arrivals: { process: bursty, load: 1.6, burst: 6 }
    size: { distribution: log-normal, mean: 4, sigma: 0.7 }
    machines: { random: 2 }
