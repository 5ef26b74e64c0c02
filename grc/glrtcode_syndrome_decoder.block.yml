# Written by scripts/make_grc_blocks.py; change that file, not this one.
id: glrtcode_syndrome_decoder
label: Syndrome Decoder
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
- id: words
  label: Corrected Words
  dtype: enum
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- id: messages
  label: Message Bits
  dtype: enum
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- id: statistic
  label: Statistic
  dtype: enum
  default: auto
  options: [auto, distance, groups, single-check]
  option_labels: [Automatic, ML distance, Check groups, One check (Chabot)]
  hide: ${ 'part' if statistic == 'auto' else 'none' }
inputs:
- {label: words, domain: stream, dtype: byte, optional: '${ code == ''custom'' and glrtcode.syndrome_decoder._check(custom)
    }'}
outputs:
- {label: dist, domain: stream, dtype: int}
- {label: out, domain: stream, dtype: byte, hide: '${ words != ''True'' and messages != ''True'' }'}
- {label: msgs, domain: stream, dtype: byte, hide: '${ words != ''True'' or messages != ''True'' }'}
asserts: []
templates:
  imports: from gnuradio import glrtcode
  make: glrtcode.syndrome_decoder(${ custom if code == 'custom' else repr(str(code)) }, words=${words}, messages=${messages},
    statistic='${statistic}')
  callbacks: []
documentation: 'Puts out each word''s distance to the nearest codeword, and optionally that codeword or its message.
  With both, the codeword comes first.


  Decoding is maximum likelihood for n-k up to 24 or k up to 22. For a larger code the block says so, and puts out
  only the statistic of check groups.


  The last entry of the list of codes takes any other name, such as bch-63-45, conv-171-133 or rs-255-223, or a
  YAML or alist file.'
file_format: 1
