version: 2
name: stream
description: Every stream layer and key.
layers:
  - invert
  - repeat: 2
  - pad: {factor: 2, value: 1}
  - manchester: {one: "01"}
  - differential_manchester
  - differential
  - nrzi
  - scrambler: {taps: [3, 5]}
  - scrambler: g3ruh
  - additive_scrambler: {taps: [5, 9], seed: 0b101000001, inverted: true, bit_order: lsb-first, restart: 64}
  - interleaver: {rows: 2, columns: 4}
  - interleaver: {size: 8, step: 3}
  - interleaver: {positions: [3, 0-2]}
  - lsb_first: {bits: 4}
  - convolutional: conv-171-133i-rate-2-3
  - product: {rows: hamming-8-4, columns: parity-3-2}
  - block: {code: {generator_matrix: ["1011", "0101"]}}
  - reed_solomon: {n: 12, k: 8, field: 0x19, first_root: 1, step: 2, depth: 2, basis: [2, 1, 8, 4], bit_order: lsb-first}
