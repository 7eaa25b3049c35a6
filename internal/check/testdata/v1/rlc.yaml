title: Symbols
elements:
  - {name: V1, nodes: [in, 0], value: "{Vs*u(t-T0)}"}
  - {name: R1, nodes: [in, a], value: R}
  - {name: L1, nodes: [a, out], value: 1m}
  - {name: C1, nodes: [out, 0], value: C, ic: v0}
outputs: [v(out)]
