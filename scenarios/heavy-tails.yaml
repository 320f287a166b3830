# Heavy tails: a few giants carry most of the work, so shedding a few jobs sheds a lot of it.
#
# Compare the rejected share of jobs with the rejected share of work.
machines: 8
unit: s
policy: { name: a, epsilon: 0.1 }
workload:
  generate:
    count: 20000
    arrivals: { process: poisson, load: 0.9 }
    size: { distribution: bounded-pareto, min: 1, max: 100000, shape: 1.1 }
