# The bridge measures a coil, LX with its resistance RX. It balances when
#   RX = R2 R3 / R1   and   LX = R2 R3 C1,
# and then the detector RD sees nothing, whatever the source does. Here LX is
# 20 % above the 100 mH that would balance it, so a step leaves a blip that dies
# away. Try --set LX=100m.
title: Maxwell bridge, slightly out of balance
elements:
  - {name: V1, nodes: [in, 0], value: 10}
  - {name: R1, nodes: [in, a], value: 1k}
  - {name: C1, nodes: [in, a], value: 1u}
  - {name: R2, nodes: [a, 0], value: 200}
  - {name: R3, nodes: [in, b], value: 500}
  - {name: RX, nodes: [b, c], value: 100}
  - {name: LX, nodes: [c, 0], value: 120m}
  - {name: RD, nodes: [a, b], value: 10k}
outputs: ["v(a,b)"]
time: {stop: 2m}
