# Lowered constants, which reach every phase ending and every reason for rejection under b.
#
# The default constants leave queues thousands of jobs deep, so half of the chart is seldom used.
# Lowering them shows all of it in a short run, and voids the guarantee on the rejected share.
machines: 3
resolution: 0.01
seed: 5
policy: { name: b, epsilon: 0.25, alpha: 0.25, beta: 2, growth: 2, tolerance: 1, patience: 1 }
workload:
  generate:
    - count: 100
      arrivals: { process: bursty, load: 0.8, burst: 6 }
      size: { distribution: log-normal, mean: 8, sigma: 0.5 }
      machines: { random: 2 }
    - count: 200
      arrivals: { process: bursty, load: 1.3, burst: 6 }
      size: { distribution: log-normal, mean: 2, sigma: 0.5 }
      machines: { random: 2 }
