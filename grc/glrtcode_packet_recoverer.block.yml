# Written by scripts/make_grc_blocks.py; change that file, not this one.
id: glrtcode_packet_recoverer
label: Packet Check Recoverer
category: '[GLRT Code]'
flags: [python]
parameters:
- {id: false_alarm_rate, label: False Alarm Rate, dtype: real, default: 1e-3}
- {id: window, label: Window (packets), dtype: int, default: '200', hide: part}
inputs:
- {id: pdus, domain: message}
outputs:
- {id: model, domain: message, optional: true}
asserts: ['${ 0 < false_alarm_rate < 1 }', '${ 2 <= window <= 2000 }']
templates:
  imports: from gnuradio import glrtcode
  make: glrtcode.packet_recoverer(false_alarm_rate=${false_alarm_rate}, window=${window})
  callbacks: []
documentation: 'Works out the CRC or checksum of the PDUs that it is sent, which hold bytes or one bit a byte. It
  searches the latest Window different packets on a thread of its own.


  The port model gets a dictionary for each check, once it is confirmed: kind, width, rule, covers, field, packets,
  passed, evidence, same_as and python, and for a CRC poly, init, refin, refout and xorout.


  False Alarm Rate bounds the chance that random packets ever get a model, however long the block runs.'
file_format: 1
