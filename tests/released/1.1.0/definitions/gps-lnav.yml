version: 1
name: gps-lnav
n: 32
parity_check_matrix: [0xBB1F34A0, 0x5D8F9A50, 0xAEC7CD08, 0x5763E684, 0x2BB1F342, 0xCB7A89C1]
bit_order: highest_first
inverted_by: 1
frame:
  period: 30
