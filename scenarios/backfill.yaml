# A dozen jobs on a batch cluster of eight processors, with backfills to follow by hand.
#
# At time 1, j2 needs 6 processors and only 3 are free, so it is promised time 10, when j1's request runs out.
# j3 may overtake it, since it will be done by then. So may j4, since j2 will leave 2 processors spare. j5 may not.
machines: 8
resolution: 1
policy: easy
workload:
  jobs:
    - { id: j1, release: 0, size: 10, requested: 10, processors: 5, user: physics }
    - { id: j2, release: 1, size: 6, requested: 8, processors: 6, user: climate }
    - { id: j3, release: 2, size: 3, requested: 5, processors: 1, user: biology }
    - { id: j4, release: 3, size: 12, requested: 15, processors: 2, user: biology }
    - { id: j5, release: 4, size: 3, requested: 9, processors: 1, user: physics }
    - { id: j6, release: 6, size: 3, requested: 4, processors: 1, user: biology }
    - { id: j7, release: 11, size: 4, requested: 6, processors: 8, user: climate }
    - { id: j8, release: 12, size: 2, requested: 3, processors: 3, user: physics }
    - { id: j9, release: 13, size: 5, requested: 12, processors: 4, user: climate }
    - { id: j10, release: 17, size: 2, requested: 2, processors: 2, user: biology }
    - { id: j11, release: 20, size: 4, requested: 5, processors: 3, user: physics }
    - { id: j12, release: 21, size: 3, requested: 4, processors: 1, user: biology }
