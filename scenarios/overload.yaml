# Overload: shedding a small share cannot save a cluster that is offered 150% of what it can do.
#
# The jobs are alike, so no few of them hold the surplus, and the backlog grows for as long as they come.
# A queue cap holds flow times down, at a far higher rejected share: try --policy least-work:cap=5.
machines: 4
unit: s
policy: { name: a, epsilon: 0.1 }
workload:
  generate:
    count: 5000
    arrivals: { process: poisson, load: 1.5 }
    size: { distribution: uniform, min: 5, max: 15 }
