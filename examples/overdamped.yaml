# The damping ratio is 1.25, so the poles are real, at -5000 and -20000:
#   v(out) = 1 - 4/3 exp(-5000 t) + 1/3 exp(-20000 t)
# Try --set r=200 or --set r=120 for the other dampings.
title: Overdamped series RLC
params: {r: 250}
elements:
  - {name: V1, nodes: [in, 0], value: 1}
  - {name: R1, nodes: [in, a], value: r}
  - {name: L1, nodes: [a, out], value: 10m}
  - {name: C1, nodes: [out, 0], value: 1u}
outputs: [v(out)]
time: {stop: 1.2m}
expect: [damping = overdamped]
