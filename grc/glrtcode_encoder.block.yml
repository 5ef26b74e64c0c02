# Written by scripts/make_grc_blocks.py; change that file, not this one.
id: glrtcode_encoder
label: Code Encoder
category: '[GLRT Code]'
flags: [python]
parameters:
- id: code
  label: Code
  dtype: enum
  default: hamming-15-11
  options: [ao40, ax100-golay, ax100-rs, ax25, ax25-g3ruh, ccsds-concatenated, ccsds-rs, dmr, dpmr, mobitex, p25,
    u482c, dstar, flex, gps-lnav, hamming-12-8-textbook, hamming-15-11-textbook, hamming-7-4-textbook, hamming-8-4-textbook,
    mode-s, pocsag, rds, snet, teletext, hamming-7-4, hamming-8-4, hamming-15-11, hamming-16-11, hamming-31-26,
    hamming-32-26, hamming-63-57, bch-15-7, bch-15-5, bch-31-21, bch-31-16, bch-31-11, bch-31-6, bch-63-16, golay-23-12,
    golay-24-12, rm-8-4, rm-16-11, rm-16-5, rm-32-26, rm-32-16, rm-32-6, parity-8-7, repetition-3-1, custom]
  option_labels: [ao40, ax100-golay, ax100-rs, ax25, ax25-g3ruh, ccsds-concatenated, ccsds-rs, dmr, dpmr, mobitex,
    p25, u482c, dstar, flex, gps-lnav, hamming-12-8-textbook, hamming-15-11-textbook, hamming-7-4-textbook, hamming-8-4-textbook,
    mode-s, pocsag, rds, snet, teletext, hamming-7-4, hamming-8-4, hamming-15-11, hamming-16-11, hamming-31-26,
    hamming-32-26, hamming-63-57, bch-15-7, bch-15-5, bch-31-21, bch-31-16, bch-31-11, bch-31-6, bch-63-16, golay-23-12,
    golay-24-12, rm-8-4, rm-16-11, rm-16-5, rm-32-26, rm-32-16, rm-32-6, parity-8-7, repetition-3-1, Name or File...]
- {id: custom, label: Name or File, dtype: file_open, default: '', hide: '${ ''none'' if code == ''custom'' else
    ''all'' }'}
inputs:
- {label: bits, domain: stream, dtype: byte, optional: '${ code == ''custom'' and glrtcode.encoder._check(custom)
    }'}
outputs:
- {label: bits, domain: stream, dtype: byte}
asserts: []
templates:
  imports: from gnuradio import glrtcode
  make: glrtcode.encoder(${ custom if code == 'custom' else repr(str(code)) })
  callbacks: []
documentation: 'Message bits to codewords, one bit a byte. A protocol''s words go out in its frames.


  The last entry of the list of codes takes any other name, such as bch-63-45, conv-171-133 or rs-255-223, or a
  YAML or alist file.'
file_format: 1
