version: 2
name: mobitex
codes:
  hamming: {name: hamming-12-8, parity_check_matrix: [0xEC8, 0xD34, 0xBA2, 0x751]}
  call_sign: {name: crc-16, generator_polynomial: 0x11021, n: 64}  # as a code, so that it corrects
choices:
  variant: [classic, nx, nx-short]
layers:
  - sync: {word: 0x5765, preamble: 0xCCCC, when: variant=classic}
  - sync: {word: 0x0EF0, preamble: 0xCCCC, when: variant!=classic}
  - parts:
      - part:
          positions: [0-7, 16-19, 8-15, 20-23]
          when: variant=classic
          layers:
            - block: hamming
      - part:
          positions: [0-7, 16-19, 8-15, 20-23]
          count: 3-7
          when: variant!=classic
          layers:
            - block: hamming
      - part: {positions: 24-87, when: variant=nx, layers: [block: {code: call_sign, errors: 2}]}
      - part:
          layers:
            - additive_scrambler: prbs9
            - blocks:
                bits: 240
                most: 32
                layers:
                  - interleaver: {rows: 20, columns: 12}
                  - block: hamming
                  - crc: {name: x-25, byte_order: big}
