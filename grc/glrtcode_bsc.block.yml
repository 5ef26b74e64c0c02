# Written by scripts/make_grc_blocks.py; change that file, not this one.
id: glrtcode_bsc
label: Binary Symmetric Channel
category: '[GLRT Code]'
flags: [python]
parameters:
- {id: p, label: Bit Error Rate (p), dtype: real, default: '0.05'}
- {id: seed, label: Seed, dtype: raw, default: None, hide: part}
inputs:
- {label: bits, domain: stream, dtype: byte}
outputs:
- {label: bits, domain: stream, dtype: byte}
asserts: ['${ 0 <= p < 0.5 }', '${ seed is None or (isinstance(seed, int) and seed >= 0) }']
templates:
  imports: from gnuradio import glrtcode
  make: glrtcode.bsc(p=${p}, seed=${seed})
  callbacks: ['set_p(${p})']
documentation: Flips each bit with probability p. A whole number as the seed makes it repeatable.
file_format: 1
