title: Every key
description: The same circuit as everything.cir.
params: {r: 8, half: r/2}
functions:
  par(a,b): a*b/(a+b)
models:
  relay: {type: sw, vt: 1, ron: 2}
global: [vdd]
temperature: 37
subcircuits:
  pole:
    nodes: [p]
    params: {c: 1u}
    elements:
      - {name: R1, nodes: [p, n], value: "par(r, half)", tc1: 0.01}
      - {name: C1, nodes: [n, vdd], value: c}
    initial: {v(n): 2}
elements:
  - {name: V1, nodes: [in, 0], value: SIN(0 1 1k), dc: 1, ac: 2, phase: 90, rser: 3}
  - {name: supply, type: voltage, nodes: [vdd, 0], value: 5*u(t) - delta(t - 1m)}
  - {name: L1, nodes: [in, no], value: 1m, ic: -0.1, rpar: 1k}
  - name: L2
    nodes: [on, 010]
    value: {2*r}
  - {name: K1, coils: [L1, L2], value: 0.5}
  - {name: R2, nodes: [010, 0]}
  - {name: E1, nodes: [on, 0], control: [in, no], value: 2, laplace: 1/(1+s)}
  - {name: F1, nodes: [on, 0], control: V1, value: 3}
  - {name: G1, nodes: [on, 0], value: "v(in,no)/2"}
  - {name: B1, nodes: [no, 0], value: I=v(on)}
  - {name: U1, type: opamp, nodes: [out, 0], control: [in, no]}
  - {name: S1, nodes: [out, 0], closes: [0, 2m], opens: 1m}
  - {name: S2, nodes: [out, 0, in, 0], model: relay, state: "on"}
  - {name: X1, nodes: [out], subcircuit: pole, params: {c: 2u}, m: 2}
  - R3 out 0 0.1000000000000000000001
spice: |
  C3 out 0 1n
initial: {i(L2): 1}
outputs: [v(in,no), i(L1)]
time: {stop: 2, step: 1m, from: 1, start: ic}
ac: {scale: oct, points: 3, from: 1, to: 1k}
measure:
  peak: max v(out) to=1
  corner: ac when vdb(out)=-3
  half: {when: v(out)=peak/2, rise: 2}
expect:
  - peak = 1 ± 2%
  - stability: stable
step:
  - {name: r, values: [1, 2]}
  - {name: L1, from: 1, to: 100, scale: dec, points: 1}
