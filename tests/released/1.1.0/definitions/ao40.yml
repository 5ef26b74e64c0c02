version: 2
name: ao40
choices:
  differential: [false, true]  # true for bits from a coherent demodulator, which leaves the DBPSK to undo
layers:
  - nrzi: {when: differential}
  - sync:
      word: 0b11111110000111011110010110010010000001000100110001011101011011000
      positions: 0-5120/80
      length: 5135
  - interleaver: {rows: 79, columns: 65}  # the sync word was the first of 80 rows
  - parts:
      - part:
          positions: 0-5131
          layers:
            - convolutional: conv-171-133i
            - additive_scrambler: ccsds
            - reed_solomon: {name: ccsds-conventional, n: 160, k: 128, depth: 2}
      - part: {positions: 5132-5134, keep: false}
