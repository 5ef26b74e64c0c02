version: 1
name: flex
generator_polynomial: 0x769
length: 31
bit_order: highest_first
frame:
  period: 256
  interleave: 8
  unchecked_parity: true  # each word's 32nd bit; some senders set it to zero, so the search leaves it out
