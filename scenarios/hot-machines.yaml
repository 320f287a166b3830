# Hot machines: jobs queue for a few popular machines while the rest stand idle.
#
# Each job may run on two machines of sixteen, and most of those draws fall on the first three.
# The cluster is more than half idle, and jobs still wait. With --set workload.generate.machines=all
# they hardly do.
machines: 16
unit: s
policy: { name: a, epsilon: 0.1 }
workload:
  generate:
    count: 10000
    arrivals: { process: poisson, load: 0.4 }
    size: { distribution: exponential, mean: 20 }
    machines: { random: 2, hot: { count: 3, share: 0.72 } }
