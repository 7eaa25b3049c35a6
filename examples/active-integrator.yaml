# The ideal op-amp holds node n at 0 V, so all of the input current flows on
# through R2 and C1. R2 limits the gain to -10, with a time constant of 10 ms:
#   v(out) = -10 + 10 exp(-100 t)
title: Lossy op-amp integrator
elements:
  - {name: V1, nodes: [in, 0], value: 1}
  - {name: R1, nodes: [in, n], value: 10k}
  - {name: R2, nodes: [n, out], value: 100k}
  - {name: C1, nodes: [n, out], value: 100n}
  - {name: E1, type: opamp, nodes: [out, 0, 0, n]}
outputs: [v(out)]
time: {stop: 50m}
