# A coil that carries 0.5 A is put across 12 V. The time constant is L/R = 5 ms:
#   i(L1) = 3 - 2.5 exp(-200 t)
title: RL circuit, step response
elements:
  - {name: V1, nodes: [in, 0], value: 12}
  - {name: R1, nodes: [in, out], value: 4}
  - {name: L1, nodes: [out, 0], value: 20m, ic: 0.5}
outputs: [i(L1), v(out)]
time: {stop: 30m}

# After one time constant the current is 3 - 2.5/e.
measure:
  later: find i(L1) at=5m
expect:
  - later = 2.080301 ± 0.001%
