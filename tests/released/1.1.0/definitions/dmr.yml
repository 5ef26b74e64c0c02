version: 2
name: dmr
symbol_bits: 2
gap_bits: 3500  # a handset's voice has a sync word every 3456
codes:
  slot_type: {name: golay-20-8, generator_polynomial: 0xC75, length: 23, shorten: 4, extra_parity: true}
  column: {name: hamming-13-9, generator_polynomial: 0x13, length: 15, shorten: 2}
frames:
  - - sync:
        word: [0xDFF57D75DF5D, 0xD5D7F77FD757, 0xF7FDD5DDFD55, 0xD7557F5FF7F5]
        positions: 108-155
        length: 216
        preamble: 0x000000  # a base station's CACH, which announces the first slot
    - parts:
        - part: {positions: 98-117, layers: [block: {code: slot_type, errors: 3}]}
        - part:
            positions: [0-97, 118-215]
            layers:
              - interleaver: {size: 196, step: 181}
              - parts:
                  - part: {positions: 0, keep: false}
                  - part:
                      positions: 1-195
                      layers:
                        - product: {rows: hamming-15-11, columns: column, errors: 10}
                        - parts: [part: {positions: 0-2, keep: false}, part: 3-98]
  - - sync:
        word: [0x755FD7DF75F7, 0x7F7D5DD57DFD, 0x5D577F7757FF, 0x7DFFD5F55D5F]
        positions: 108-155
        length: 216
    - parts:  # the first Golay word of each of three vocoder frames
        - part:
            positions: [0-68/4, 1-21/4, 72-140/4, 73-93/4, 144-212/4, 145-165/4]
            keep: false
            layers: [block: golay-24-12]
