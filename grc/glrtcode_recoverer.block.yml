# Written by scripts/make_grc_blocks.py; change that file, not this one.
id: glrtcode_recoverer
label: Code Recoverer
category: '[GLRT Code]'
flags: [python]
parameters:
- {id: false_alarm_rate, label: False Alarms per Search, dtype: real, default: 1e-9}
- {id: seconds, label: Seconds per Search, dtype: real, default: '60'}
- {id: window, label: Window (bits), dtype: int, default: '1048576', hide: part}
- id: keep_looking
  label: Keep Looking
  dtype: enum
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
inputs:
- {label: bits, domain: stream, dtype: byte}
outputs:
- {id: codes, domain: message, optional: true}
asserts: ['${ 0 < false_alarm_rate < 1 }', '${ seconds > 0 }', '${ 4096 <= window <= 2**26 }']
templates:
  imports: from gnuradio import glrtcode
  make: glrtcode.recoverer(false_alarm_rate=${false_alarm_rate}, seconds=${seconds}, window=${window}, keep_looking=${keep_looking})
  callbacks: []
documentation: 'Works out a code that nobody listed, from bits that come one a byte. It searches the latest Window
  bits on a thread of its own, and never holds the stream up.


  The port codes gets a dictionary of kind, n, k, period, offset, start, stop, ber, evidence, same_as and definition.
  Connect it to the port codes of a Code Monitor, which then decodes the stream.


  After a result the block rests. With Keep Looking it goes on, and publishes each definition that is new.'
file_format: 1
