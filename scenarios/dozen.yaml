# A dozen jobs on two machines, few enough to follow by hand.
#
# Policy a keeps an estimate T of how long jobs should take, and rejects a few jobs to hold the rest to it. With its
# dial ε at 1/8, T is a power of 16, and a job is big from T/16 up.
#
# For a guided tour, run: flowshed view dozen
machines: 2
resolution: 1
policy: { name: a, epsilon: 0.125 }
workload:
  jobs:
    - { id: j1, release: 0, size: 8 }
    - { id: j2, release: 1, size: 6 }
    - { id: j3, release: 2, size: 4 }
    - { id: j4, release: 3, size: 2 }
    - { id: j5, release: 5, size: 3 }
    - { id: j6, release: 6, size: 1, machines: [0] }
    - { id: j7, release: 8, size: 5 }
    - { id: j8, release: 9, size: 20, weight: 0.5 }
    - { id: j9, release: 11, size: 4 }
    - { id: j10, release: 12, size: 3 }
    - { id: j11, release: 13, size: 6 }
    - { id: j12, release: 15, size: 2 }
