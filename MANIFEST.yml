title: gr-glrtcode
version: 1.0.0
brief: Find binary linear block codes in demodulated bits, with stated error rates
tags:
  - fec
  - block codes
  - signal identification
author:
  - The gr-glrtcode contributors
copyright_owner:
  - The gr-glrtcode contributors
license: GPL-3.0-or-later
gr_supported_version: "3.10"
description: |-
  Blocks and a command that tell which binary linear block code a bit stream carries, and where its
  words start. They build on the generalized likelihood ratio test of Yardi and Vijayakumaran,
  arXiv:1210.8267.
