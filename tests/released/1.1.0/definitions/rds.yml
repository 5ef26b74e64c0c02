version: 1
name: rds
generator_polynomial: 0x5B9
length: 341
shorten: 315
bit_order: highest_first
frame:
  period: 104
  words:  # the masks are the offset words A, B, C or C', and D
    - masks: [0x0FC]
    - masks: [0x198]
    - masks: [0x168, 0x350]
      mask_chosen_by: 30  # the version bit of the second word: version B takes C'
    - masks: [0x1B4]
