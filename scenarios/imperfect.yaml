# An imperfect cluster: old machines that are slow and fail, and new ones that go down for maintenance.
#
# The two new machines hold half of the capacity, so a backlog builds during their half hour off, and then drains.
# A policy that is blind to speed swamps the old machines: try --policy round-robin.
groups:
  - { name: new, count: 2, speed: 3 }
  - { name: old, count: 6 }
outages:
  - { machines: new, from: 7200, to: 9000 }
  - { machines: old, mttf: 7200, mttr: 300 }
unit: s
policy: { name: b, epsilon: 0.1 }
workload:
  generate:
    duration: 28800
    arrivals: { process: poisson, load: 0.75 }
    size: { distribution: exponential, mean: 40 }
