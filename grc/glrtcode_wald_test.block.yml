# Written by scripts/make_grc_blocks.py; change that file, not this one.
id: glrtcode_wald_test
label: Wald Test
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
- {id: p, label: Bit Error Rate (p), dtype: real, default: '0.05'}
- {id: pfa, label: False Alarm (pfa), dtype: real, default: '0.01'}
- {id: pd, label: Detection (pd), dtype: real, default: '0.99'}
- id: restart
  label: Restart After Deciding
  dtype: enum
  default: 'True'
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
- {label: dist, domain: stream, dtype: int, optional: '${ code == ''custom'' and glrtcode.wald_test._check(custom)
    }'}
outputs:
- {label: llr, domain: stream, dtype: float, optional: true}
- {id: decisions, domain: message, optional: true}
asserts: ['${ 0 <= p < 0.5 }', '${ 0 < pfa < 1 }', '${ pfa < pd < 1 }']
templates:
  imports: from gnuradio import glrtcode
  make: glrtcode.wald_test(${ custom if code == 'custom' else repr(str(code)) }, p=${p}, pfa=${pfa}, pd=${pd}, restart=${restart},
    statistic='${statistic}')
  callbacks: ['set_p(${p})', 'set_pfa(${pfa})', 'set_pd(${pd})']
documentation: 'Adds up each distance''s log-likelihood ratio until the sum crosses a threshold.


  The false-alarm rate is at most pfa/pd, and the miss rate at most (1-pd)/(1-pfa).


  Each decision goes to the message port, and is a tag ''decision'' on the optional output. It is a dictionary of
  hypothesis (0 random, 1 coded), word (the last word''s index), words (how many it took) and statistic.


  After a run, counts() gives the numbers of (random, coded) decisions, and decisions() the latest ones.


  Statistic must be the same on the decoder and on the test.


  The last entry of the list of codes takes any other name, such as bch-63-45, conv-171-133 or rs-255-223, or a
  YAML or alist file.'
file_format: 1
