version: 2
message_bytes: 5
layers:
  - nrzi
  - hdlc: {check: 32, min_bytes: 4, max_bytes: 100, flags: 3}
