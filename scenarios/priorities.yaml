# Weighted priorities under the ℓ2 norm: heavy jobs fall in denser classes, and wait less.
#
# One job in ten weighs 50 times the others. The weighted mean flow comes out below the plain mean.
machines: 4
unit: s
norm: 2
policy: { name: b, epsilon: 0.1 }
workload:
  generate:
    count: 10000
    arrivals: { process: bursty, load: 0.85, burst: 12 }
    size: { distribution: log-normal, mean: 30, sigma: 1 }
    weight: { distribution: choice, values: [1, 50], shares: [9, 1] }
