# A shelved job starves under a, and not under b.
#
# Job 1 is shelved when job 2 ends the phase. Under a it runs only while the live queues are empty, and the
# stream that follows never lets them be. Run again with --policy b, and compare the longest flow.
machines: 1
resolution: 1
policy: { name: a, epsilon: 0.1 }
workload:
  generate:
    - count: 1
      arrivals: { process: periodic, rate: 1 }
      size: 10
    - count: 500
      arrivals: { process: periodic, load: 1 }
      size: 1000
