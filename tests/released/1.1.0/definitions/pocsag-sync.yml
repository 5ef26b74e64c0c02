version: 2
name: pocsag
word_bits: 32
layers:
  - sync: 0x7CD215D8
  - blocks: {bits: 32, most: 16, layers: [block: pocsag]}
