# A current step into a tank that starts with energy in both stores. The poles
# are the roots of s^2 + s/(RC) + 1/(LC) = s^2 + 2000 s + 10^8, so Q = 5. The
# voltage rings down to zero and the coil ends up with all 20 mA.
title: Parallel RLC tank
elements:
  - {name: I1, nodes: [0, out], value: 20m}
  - {name: R1, nodes: [out, 0], value: 500}
  - {name: L1, nodes: [out, 0], value: 10m, ic: 5m}
  - {name: C1, nodes: [out, 0], value: 1u, ic: -1}
outputs: [v(out), i(L1)]
time: {stop: 5m}
