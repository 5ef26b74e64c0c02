# Written by scripts/make_grc_blocks.py; change that file, not this one.
id: glrtcode_monitor
label: Code Monitor
category: '[GLRT Code]'
flags: [python]
parameters:
- id: code
  label: Codes
  dtype: enum
  default: all
  options: [all, ao40, ax100-golay, ax100-rs, ax25, ax25-g3ruh, ccsds-concatenated, ccsds-rs, dmr, dpmr, mobitex,
    p25, u482c, dstar, flex, gps-lnav, hamming-12-8-textbook, hamming-15-11-textbook, hamming-7-4-textbook, hamming-8-4-textbook,
    mode-s, pocsag, rds, snet, teletext, hamming-7-4, hamming-8-4, hamming-15-11, hamming-16-11, hamming-31-26,
    hamming-32-26, hamming-63-57, bch-15-7, bch-15-5, bch-31-21, bch-31-16, bch-31-11, bch-31-6, bch-63-16, golay-23-12,
    golay-24-12, rm-8-4, rm-16-11, rm-16-5, rm-32-26, rm-32-16, rm-32-6, parity-8-7, repetition-3-1, custom]
  option_labels: [Whole catalogue, ao40, ax100-golay, ax100-rs, ax25, ax25-g3ruh, ccsds-concatenated, ccsds-rs,
    dmr, dpmr, mobitex, p25, u482c, dstar, flex, gps-lnav, hamming-12-8-textbook, hamming-15-11-textbook, hamming-7-4-textbook,
    hamming-8-4-textbook, mode-s, pocsag, rds, snet, teletext, hamming-7-4, hamming-8-4, hamming-15-11, hamming-16-11,
    hamming-31-26, hamming-32-26, hamming-63-57, bch-15-7, bch-15-5, bch-31-21, bch-31-16, bch-31-11, bch-31-6,
    bch-63-16, golay-23-12, golay-24-12, rm-8-4, rm-16-11, rm-16-5, rm-32-26, rm-32-16, rm-32-6, parity-8-7, repetition-3-1,
    Names or Files...]
- {id: custom, label: Names or Files, dtype: file_open, default: '', hide: '${ ''none'' if code == ''custom'' else
    ''all'' }'}
- {id: false_alarm_rate, label: False Alarms per Bit, dtype: real, default: 1e-9}
- id: payload
  label: PDU Payload
  dtype: enum
  default: messages
  options: [messages, words, data]
  option_labels: [Message bits, Corrected words, 'Message bits, no overlap']
  hide: part
- id: soft
  label: Input
  dtype: enum
  default: 'False'
  options: ['False', 'True']
  option_labels: [Bits, Soft]
- id: line_codes
  label: Line Codes
  dtype: enum
  default: None
  options: [None, 'True', 'False']
  option_labels: [Only with the whole catalogue, 'Yes', 'No']
  hide: part
inputs:
- {label: bits, domain: stream, dtype: '${ ''float'' if soft == ''True'' else ''byte'' }', optional: '${ code ==
    ''custom'' and glrtcode.monitor._check(custom) }'}
- {id: codes, domain: message, optional: true}
outputs:
- {label: bits, domain: stream, dtype: '${ ''float'' if soft == ''True'' else ''byte'' }', optional: true}
- {id: events, domain: message, optional: true}
- {id: pdus, domain: message, optional: true}
- {id: misfits, domain: message, optional: true}
asserts: ['${ 1e-40 <= false_alarm_rate <= 0.1 }']
templates:
  imports: from gnuradio import glrtcode
  make: glrtcode.monitor(${ custom if code == 'custom' else repr(str(code)) }, false_alarm_rate=${false_alarm_rate},
    payload='${payload}', soft=${soft}, line_codes=${line_codes})
  callbacks: ['set_false_alarm_rate(${false_alarm_rate})']
documentation: 'Searches for the codes at every alignment and polarity. The bits pass through.


  Soft input takes the floats before the slicer, at any scale, positive for a 1, and finds weaker signals. Line
  Codes looks through differential, Manchester, repeated and padded bits.


  Events are dictionaries of event (acquired, lost or superseded), position, code, start, stop, offset, inverted,
  ber, evidence, layers and settings. Each is also a tag, keyed by its event.


  The port pdus gets one PDU for each word of the locked code, one bit a byte; for each piece of a decoded stream,
  likewise; and for each checked frame, as packed bytes.


  The port misfits tells of bits that resemble a code but do not fit it, with the reason.


  A message to the port codes adds a code while running: a name, a file, a definition''s text, or a dictionary with
  the key definition.


  Several names or files are written with commas between them.


  The last entry of the list of codes takes any other name, such as bch-63-45, conv-171-133 or rs-255-223, or a
  YAML or alist file.'
file_format: 1
