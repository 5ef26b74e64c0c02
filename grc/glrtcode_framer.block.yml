# Written by scripts/make_grc_blocks.py; change that file, not this one.
id: glrtcode_framer
label: Word Framer
category: '[GLRT Code]'
flags: [python]
parameters:
- id: code
  label: Code
  dtype: enum
  default: hamming-15-11
  options: [dstar, flex, gps-lnav, hamming-12-8-textbook, hamming-15-11-textbook, hamming-7-4-textbook, hamming-8-4-textbook,
    mode-s, pocsag, rds, snet, teletext, hamming-7-4, hamming-8-4, hamming-15-11, hamming-16-11, hamming-31-26,
    hamming-32-26, hamming-63-57, bch-15-7, bch-15-5, bch-31-21, bch-31-16, bch-31-11, bch-31-6, bch-63-16, golay-23-12,
    golay-24-12, rm-8-4, rm-16-11, rm-16-5, rm-32-26, rm-32-16, rm-32-6, parity-8-7, repetition-3-1, custom]
  option_labels: [dstar, flex, gps-lnav, hamming-12-8-textbook, hamming-15-11-textbook, hamming-7-4-textbook, hamming-8-4-textbook,
    mode-s, pocsag, rds, snet, teletext, hamming-7-4, hamming-8-4, hamming-15-11, hamming-16-11, hamming-31-26,
    hamming-32-26, hamming-63-57, bch-15-7, bch-15-5, bch-31-21, bch-31-16, bch-31-11, bch-31-6, bch-63-16, golay-23-12,
    golay-24-12, rm-8-4, rm-16-11, rm-16-5, rm-32-26, rm-32-16, rm-32-6, parity-8-7, repetition-3-1, Name or File...]
- {id: custom, label: Name or File, dtype: file_open, default: '', hide: '${ ''none'' if code == ''custom'' else
    ''all'' }'}
- {id: offset, label: Offset, dtype: int, default: '0'}
- id: format
  label: Input
  dtype: enum
  default: bits
  options: [bits, packed, packed-lsb, soft]
  option_labels: [Bits, 'Packed, MSB first', 'Packed, LSB first', Soft]
- id: invert
  label: Invert
  dtype: enum
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
inputs:
- {label: in, domain: stream, dtype: '${ ''float'' if format == ''soft'' else ''byte'' }', optional: '${ code ==
    ''custom'' and glrtcode.framer._check(custom) }'}
outputs:
- {label: words, domain: stream, dtype: byte}
asserts: ['${ offset >= 0 }']
templates:
  imports: from gnuradio import glrtcode
  make: glrtcode.framer(${ custom if code == 'custom' else repr(str(code)) }, offset=${offset}, format='${format}',
    invert=${invert})
  callbacks: []
documentation: 'Cuts the stream into words of n hard bits, one bit a byte, from bit Offset on. A protocol''s words
  come out deinterleaved and unmasked. A positive soft symbol is a 1.


  The last entry of the list of codes takes any other name, such as bch-63-45, conv-171-133 or rs-255-223, or a
  YAML or alist file.'
file_format: 1
