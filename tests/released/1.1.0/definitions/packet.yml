version: 2
name: packet
message_bytes: 6
gap_bits: 3000
choices:
  whitened: [true, false]
  depth: [1, 2]
codes:
  header: {family: golay-24-12}
layers:
  - sync: {word: [0xD391D391, 0x1ACFFC1D], errors: 2, preamble: 0xAAAA}
  - length: {bits: 8, plus: 1, max_bytes: 200, flags: [true, false], layers: [{block: {code: header, errors: 2}}]}
  - additive_scrambler: {name: pn9, when: whitened}
  - reed_solomon: {name: ccsds-dual, depth: $depth, shortened: true}
  - crc: {width: 8, polynomial: 0x31, init: 0xFF, reflect_in: false, reflect_out: true, xor_out: 0x55, byte_order: big}
  - crc: CRC-16/KERMIT
