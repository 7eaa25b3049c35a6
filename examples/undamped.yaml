# With no resistance the poles lie on the imaginary axis, at +/- 10000j, and the
# capacitor swings between 0 and 2 V for ever:
#   v(out) = 1 - cos(10000 t)
# The other three dampings add a resistor to the same L and C.
title: Undamped LC circuit
elements:
  - {name: V1, nodes: [in, 0], value: 1}
  - {name: L1, nodes: [in, out], value: 10m}
  - {name: C1, nodes: [out, 0], value: 1u}
outputs: [v(out), i(L1)]
time: {stop: 2m}
measure:
  peak: max v(out)
expect:
  - peak = 2 ± 0.001%
  - damping = undamped
