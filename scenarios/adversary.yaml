# The paper's main result: with eligible sets, only a policy that may reject stays near the optimum.
#
# 100 unit jobs arrive at once for either machine, and then one a tick for machine 0 alone. The optimum sends all
# 100 to machine 1, for a mean flow of 1.25. A policy that cannot see what is coming puts half on machine 0, and
# unless it rejects them, machine 0 never catches up. Try: flowshed compare adversary
machines: 2
resolution: 1
policy: a
workload:
  generate:
    - { count: 100, arrivals: { process: periodic, rate: 1e9 }, size: 1 }
    - { count: 20000, arrivals: { process: periodic, rate: 1 }, size: 1, machines: 0 }
