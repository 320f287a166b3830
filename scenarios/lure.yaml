# Eligible sets lure least-work into a backlog that never drains, and one rejection clears it.
#
# The first job may run on either machine. Both are idle, so it goes to machine 0. The stream that follows may run
# only there and keeps it exactly full, so every job in it waits behind that surplus. Had the first job gone to
# machine 1, none would have waited at all. Under --policy b it is rejected; under greedy it waits to the very end.
machines: 2
resolution: 1
policy: least-work
workload:
  generate:
    - count: 1
      arrivals: { process: periodic, rate: 0.2 }
      size: 100
    - count: 2000
      arrivals: { process: periodic, rate: 0.2 }
      size: 5
      machines: [0]
