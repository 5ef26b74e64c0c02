# The released interface. Never edit it to make a test pass: see tests/interface_1_1.py.
definitions:
  ao40.yml: {k: 2048, n: 5200, name: ao40, sends: 860336081}
  dmr.yml: {k: 104, n: 288, name: dmr, sends: 2124546912}
  flags.yml: {k: 40, n: 104, name: flags, sends: 3939584452}
  flex.yml: {k: 21, n: 31, name: flex, sends: 3968722353}
  gps-lnav.yml: {k: 26, n: 32, name: gps-lnav, sends: 3012269220}
  mobitex.yml: {k: 4624, n: 7736, name: mobitex, sends: 1734742151}
  packet.yml: {k: 48, n: 400, name: packet, sends: 16383001}
  pocsag-sync.yml: {k: 336, n: 544, name: pocsag, sends: 4093248017}
  rds.yml: {k: 16, n: 26, name: rds, sends: 3760606655}
  stream.yml: {k: 64, n: 13824, name: stream, sends: 1414601354}
flags:
  codes --help: {optional: true, takes: '0'}
  codes -h: {optional: true, takes: '0'}
  codes codes: {optional: true, takes: '*'}
  grc --help: {optional: true, takes: '0'}
  grc --remove: {default: false, optional: true, takes: '0'}
  grc -h: {optional: true, takes: '0'}
  plan --ebn0: {optional: true, takes: None}
  plan --help: {optional: true, takes: '0'}
  plan --json: {default: false, optional: true, takes: '0'}
  plan --p: {optional: true, takes: None}
  plan --pd: {optional: true, takes: None}
  plan --pfa: {takes: None}
  plan --plot: {optional: true, takes: None}
  plan --statistic:
    choices: [auto, distance, groups, single-check]
    default: auto
    optional: true
    takes: None
  plan --words: {optional: true, takes: None}
  plan -h: {optional: true, takes: '0'}
  plan code: {takes: None}
  prepare --help: {optional: true, takes: '0'}
  prepare -h: {optional: true, takes: '0'}
  recover --baud: {optional: true, takes: None}
  recover --column: {optional: true, takes: None}
  recover --false-alarm-rate: {optional: true, takes: None}
  recover --format:
    choices: [bits, packed, packed-lsb, u8, i8, i16, i32, i64, f32, f64, text, hex, durations, npy, sigmf]
    optional: true
    takes: None
  recover --help: {optional: true, takes: '0'}
  recover --json: {default: false, optional: true, takes: '0'}
  recover --max-length: {default: 2048, optional: true, takes: None}
  recover --packets: {default: false, optional: true, takes: '0'}
  recover --plot: {optional: true, takes: None}
  recover --sample-rate: {optional: true, takes: None}
  recover --save: {optional: true, takes: None}
  recover --seconds: {default: 60, optional: true, takes: None}
  recover -h: {optional: true, takes: '0'}
  recover file: {takes: None}
  scan --baud: {optional: true, takes: None}
  scan --bit-rate: {optional: true, takes: None}
  scan --codes: {optional: true, takes: None}
  scan --column: {optional: true, takes: None}
  scan --extract: {optional: true, takes: None}
  scan --false-alarm-rate: {default: 1.0e-09, optional: true, takes: None}
  scan --format:
    choices: [bits, packed, packed-lsb, u8, i8, i16, i32, i64, f32, f64, text, hex, durations, npy, sigmf]
    optional: true
    takes: None
  scan --frames: {optional: true, takes: None}
  scan --hard: {default: false, optional: true, takes: '0'}
  scan --help: {optional: true, takes: '0'}
  scan --jobs: {default: 1, optional: true, takes: None}
  scan --json: {default: false, optional: true, takes: '0'}
  scan --kiss: {optional: true, takes: None}
  scan --line-codes: {optional: true, takes: '0'}
  scan --no-line-codes: {optional: true, takes: '0'}
  scan --payload:
    choices: [messages, words, data]
    optional: true
    takes: None
  scan --plot: {optional: true, takes: None}
  scan --sample-rate: {optional: true, takes: None}
  scan --scheduler: {optional: true, takes: None}
  scan --sigmf: {default: false, optional: true, takes: '0'}
  scan --symbols: {optional: true, takes: None}
  scan -h: {optional: true, takes: '0'}
  scan files: {takes: +}
  simulate --ebn0: {optional: true, takes: None}
  simulate --help: {optional: true, takes: '0'}
  simulate --json: {default: false, optional: true, takes: '0'}
  simulate --p: {optional: true, takes: None}
  simulate --pd: {optional: true, takes: None}
  simulate --pfa: {takes: None}
  simulate --search: {default: false, optional: true, takes: '0'}
  simulate --seed: {default: 0, optional: true, takes: None}
  simulate --statistic:
    choices: [auto, distance, groups, single-check]
    default: auto
    optional: true
    takes: None
  simulate --trials: {default: 10000, optional: true, takes: None}
  simulate --words: {optional: true, takes: None}
  simulate -h: {optional: true, takes: '0'}
  simulate code: {takes: None}
grc_blocks:
  glrtcode_bsc:
    message inputs: []
    message outputs: []
    p: {default: '0.05', dtype: real}
    seed: {default: None, dtype: raw}
    stream inputs: {0: byte}
    stream outputs: {0: byte}
  glrtcode_detector:
    code:
      default: hamming-15-11
      dtype: enum
      options: [dstar, flex, gps-lnav, hamming-12-8-textbook, hamming-15-11-textbook, hamming-7-4-textbook, hamming-8-4-textbook,
        mode-s, pocsag, rds, snet, teletext, hamming-7-4, hamming-8-4, hamming-15-11, hamming-16-11, hamming-31-26,
        hamming-32-26, hamming-63-57, bch-15-7, bch-15-5, bch-31-21, bch-31-16, bch-31-11, bch-31-6, bch-63-16,
        golay-23-12, golay-24-12, rm-8-4, rm-16-11, rm-16-5, rm-32-26, rm-32-16, rm-32-6, parity-8-7, repetition-3-1,
        custom]
    custom: {default: '', dtype: file_open}
    message inputs: []
    message outputs: [decisions]
    offset: {default: '0', dtype: int}
    p: {default: '0.05', dtype: real}
    pd: {default: '0.99', dtype: real}
    pfa: {default: '0.01', dtype: real}
    restart:
      default: 'True'
      dtype: enum
      options: ['False', 'True']
    statistic:
      default: auto
      dtype: enum
      options: [auto, distance, groups, single-check]
    stream inputs: {0: byte}
    stream outputs: {0: float}
  glrtcode_encoder:
    code:
      default: hamming-15-11
      dtype: enum
      options: [ao40, ax100-golay, ax100-rs, ax25, ax25-g3ruh, ccsds-concatenated, ccsds-rs, dmr, dpmr, mobitex,
        p25, u482c, dstar, flex, gps-lnav, hamming-12-8-textbook, hamming-15-11-textbook, hamming-7-4-textbook,
        hamming-8-4-textbook, mode-s, pocsag, rds, snet, teletext, hamming-7-4, hamming-8-4, hamming-15-11, hamming-16-11,
        hamming-31-26, hamming-32-26, hamming-63-57, bch-15-7, bch-15-5, bch-31-21, bch-31-16, bch-31-11, bch-31-6,
        bch-63-16, golay-23-12, golay-24-12, rm-8-4, rm-16-11, rm-16-5, rm-32-26, rm-32-16, rm-32-6, parity-8-7,
        repetition-3-1, custom]
    custom: {default: '', dtype: file_open}
    message inputs: []
    message outputs: []
    stream inputs: {0: byte}
    stream outputs: {0: byte}
  glrtcode_framer:
    code:
      default: hamming-15-11
      dtype: enum
      options: [dstar, flex, gps-lnav, hamming-12-8-textbook, hamming-15-11-textbook, hamming-7-4-textbook, hamming-8-4-textbook,
        mode-s, pocsag, rds, snet, teletext, hamming-7-4, hamming-8-4, hamming-15-11, hamming-16-11, hamming-31-26,
        hamming-32-26, hamming-63-57, bch-15-7, bch-15-5, bch-31-21, bch-31-16, bch-31-11, bch-31-6, bch-63-16,
        golay-23-12, golay-24-12, rm-8-4, rm-16-11, rm-16-5, rm-32-26, rm-32-16, rm-32-6, parity-8-7, repetition-3-1,
        custom]
    custom: {default: '', dtype: file_open}
    format:
      default: bits
      dtype: enum
      options: [bits, packed, packed-lsb, soft]
    invert:
      default: 'False'
      dtype: enum
      options: ['False', 'True']
    message inputs: []
    message outputs: []
    offset: {default: '0', dtype: int}
    stream inputs: {0: byte}
    stream outputs: {0: byte}
  glrtcode_monitor:
    code:
      default: all
      dtype: enum
      options: [all, ao40, ax100-golay, ax100-rs, ax25, ax25-g3ruh, ccsds-concatenated, ccsds-rs, dmr, dpmr, mobitex,
        p25, u482c, dstar, flex, gps-lnav, hamming-12-8-textbook, hamming-15-11-textbook, hamming-7-4-textbook,
        hamming-8-4-textbook, mode-s, pocsag, rds, snet, teletext, hamming-7-4, hamming-8-4, hamming-15-11, hamming-16-11,
        hamming-31-26, hamming-32-26, hamming-63-57, bch-15-7, bch-15-5, bch-31-21, bch-31-16, bch-31-11, bch-31-6,
        bch-63-16, golay-23-12, golay-24-12, rm-8-4, rm-16-11, rm-16-5, rm-32-26, rm-32-16, rm-32-6, parity-8-7,
        repetition-3-1, custom]
    custom: {default: '', dtype: file_open}
    false_alarm_rate: {default: 1e-9, dtype: real}
    line_codes:
      default: None
      dtype: enum
      options: [None, 'True', 'False']
    message inputs: [codes]
    message outputs: [events, pdus, misfits]
    payload:
      default: messages
      dtype: enum
      options: [messages, words, data]
    soft:
      default: 'False'
      dtype: enum
      options: ['False', 'True']
    stream inputs: {0: byte}
    stream outputs: {0: byte}
  glrtcode_np_test:
    code:
      default: hamming-15-11
      dtype: enum
      options: [dstar, flex, gps-lnav, hamming-12-8-textbook, hamming-15-11-textbook, hamming-7-4-textbook, hamming-8-4-textbook,
        mode-s, pocsag, rds, snet, teletext, hamming-7-4, hamming-8-4, hamming-15-11, hamming-16-11, hamming-31-26,
        hamming-32-26, hamming-63-57, bch-15-7, bch-15-5, bch-31-21, bch-31-16, bch-31-11, bch-31-6, bch-63-16,
        golay-23-12, golay-24-12, rm-8-4, rm-16-11, rm-16-5, rm-32-26, rm-32-16, rm-32-6, parity-8-7, repetition-3-1,
        custom]
    custom: {default: '', dtype: file_open}
    length: {default: '20', dtype: int}
    message inputs: []
    message outputs: [decisions]
    p: {default: '0.05', dtype: real}
    pfa: {default: '0.01', dtype: real}
    seed: {default: '0', dtype: raw}
    statistic:
      default: auto
      dtype: enum
      options: [auto, distance, groups, single-check]
    stream inputs: {0: int}
    stream outputs: {0: float}
  glrtcode_packet_recoverer:
    false_alarm_rate: {default: 1e-3, dtype: real}
    message inputs: [pdus]
    message outputs: [model]
    stream inputs: {}
    stream outputs: {}
    window: {default: '200', dtype: int}
  glrtcode_recoverer:
    false_alarm_rate: {default: 1e-9, dtype: real}
    keep_looking:
      default: 'False'
      dtype: enum
      options: ['False', 'True']
    message inputs: []
    message outputs: [codes]
    seconds: {default: '60', dtype: real}
    stream inputs: {0: byte}
    stream outputs: {}
    window: {default: '1048576', dtype: int}
  glrtcode_syndrome_decoder:
    code:
      default: hamming-15-11
      dtype: enum
      options: [dstar, flex, gps-lnav, hamming-12-8-textbook, hamming-15-11-textbook, hamming-7-4-textbook, hamming-8-4-textbook,
        mode-s, pocsag, rds, snet, teletext, hamming-7-4, hamming-8-4, hamming-15-11, hamming-16-11, hamming-31-26,
        hamming-32-26, hamming-63-57, bch-15-7, bch-15-5, bch-31-21, bch-31-16, bch-31-11, bch-31-6, bch-63-16,
        golay-23-12, golay-24-12, rm-8-4, rm-16-11, rm-16-5, rm-32-26, rm-32-16, rm-32-6, parity-8-7, repetition-3-1,
        custom]
    custom: {default: '', dtype: file_open}
    message inputs: []
    message outputs: []
    messages:
      default: 'False'
      dtype: enum
      options: ['False', 'True']
    statistic:
      default: auto
      dtype: enum
      options: [auto, distance, groups, single-check]
    stream inputs: {0: byte}
    stream outputs: {0: int, 1: byte, 2: byte}
    words:
      default: 'False'
      dtype: enum
      options: ['False', 'True']
  glrtcode_wald_test:
    code:
      default: hamming-15-11
      dtype: enum
      options: [dstar, flex, gps-lnav, hamming-12-8-textbook, hamming-15-11-textbook, hamming-7-4-textbook, hamming-8-4-textbook,
        mode-s, pocsag, rds, snet, teletext, hamming-7-4, hamming-8-4, hamming-15-11, hamming-16-11, hamming-31-26,
        hamming-32-26, hamming-63-57, bch-15-7, bch-15-5, bch-31-21, bch-31-16, bch-31-11, bch-31-6, bch-63-16,
        golay-23-12, golay-24-12, rm-8-4, rm-16-11, rm-16-5, rm-32-26, rm-32-16, rm-32-6, parity-8-7, repetition-3-1,
        custom]
    custom: {default: '', dtype: file_open}
    message inputs: []
    message outputs: [decisions]
    p: {default: '0.05', dtype: real}
    pd: {default: '0.99', dtype: real}
    pfa: {default: '0.01', dtype: real}
    restart:
      default: 'True'
      dtype: enum
      options: ['False', 'True']
    statistic:
      default: auto
      dtype: enum
      options: [auto, distance, groups, single-check]
    stream inputs: {0: int}
    stream outputs: {0: float}
keys:
  event:
    ber: {type: float}
    code: {type: str}
    event: {type: str}
    evidence: {type: float}
    inverted: {}
    layers: {type: list}
    offset: {type: int}
    position: {type: int}
    settings: {}
    start: {type: int}
    stop: {type: int}
  frame:
    code: {type: str}
    errors: {type: int}
    packed: {type: bool}
    start: {type: int}
  misfit:
    ber: {type: float}
    code: {type: str}
    event: {type: str}
    evidence: {type: float}
    inverted: {}
    layers: {type: list}
    offset: {type: int}
    position: {type: int}
    reason: {type: str}
    settings: {type: dict}
    start: {type: int}
    stop: {type: int}
  packet_recoverer model:
    byte_order: {type: str}
    confirmed: {type: bool}
    covers: {type: list}
    evidence: {type: float}
    field: {type: list}
    init: {type: int}
    kind: {type: str}
    mask: {}
    model: {type: str}
    needs: {type: int}
    notes: {type: list}
    packets: {type: int}
    passed: {type: int}
    poly: {type: int}
    python: {type: str}
    refin: {type: bool}
    refout: {type: bool}
    rule: {type: str}
    same_as: {type: str}
    sync: {}
    width: {type: int}
    xorout: {type: int}
  plan --ebn0:
    accuracy: {type: dict}
    code: {type: str}
    ebn0: {type: float}
    eta: {type: float}
    evidence_hard: {type: float}
    evidence_soft: {type: float}
    p: {type: float}
    pd: {type: float}
    pfa: {type: float}
    q0: {type: list}
    q1: {type: list}
    roc: {type: list}
    statistic: {type: str}
    tau: {type: int}
    words: {type: int}
  recover --json block:
    ber: {type: float}
    definition: {type: str}
    distance: {type: int}
    evidence: {type: float}
    file: {type: str}
    k: {type: int}
    kind: {type: str}
    n: {type: int}
    notes: {type: list}
    offset: {type: int}
    period: {type: int}
    same_as: {type: str}
    start: {type: int}
    stop: {type: int}
  recover --json convolutional:
    ber: {type: float}
    constraint_length: {type: int}
    definition: {type: str}
    evidence: {type: float}
    file: {type: str}
    generators: {type: list}
    inverted_outputs: {type: list}
    k: {type: int}
    kind: {type: str}
    n: {type: int}
    name: {type: str}
    notes: {type: list}
    offset: {type: int}
    period: {type: int}
    puncture: {type: list}
    same_as: {type: str}
    start: {type: int}
    stop: {type: int}
  recover --json crc:
    ber: {type: float}
    byte_order: {type: str}
    confirmed: {type: bool}
    covers: {type: list}
    definition: {type: str}
    evidence: {type: float}
    failed: {type: list}
    field: {type: list}
    file: {type: str}
    init: {type: int}
    k: {type: int}
    kind: {type: str}
    mask: {}
    matrix: {}
    model: {type: str}
    n: {type: int}
    needs: {type: int}
    notes: {type: list}
    offset: {type: int}
    others: {type: list}
    packets: {type: int}
    passed: {type: int}
    period: {type: int}
    poly: {type: int}
    python: {type: str}
    refin: {type: bool}
    refout: {type: bool}
    rule: {type: str}
    same_as: {type: str}
    start: {type: int}
    stop: {type: int}
    sync: {type: str}
    width: {type: int}
    xorout: {type: int}
  recover --json lfsr:
    ber: {type: float}
    definition: {type: str}
    evidence: {type: float}
    file: {type: str}
    inverted: {type: bool}
    k: {}
    kind: {type: str}
    n: {}
    notes: {type: list}
    offset: {type: int}
    period: {type: int}
    same_as: {type: str}
    seed: {type: str}
    start: {type: int}
    stop: {type: int}
    taps: {type: list}
  recover --json reed-solomon:
    basis: {type: list}
    ber: {type: float}
    bit_order: {type: str}
    definition: {type: str}
    depth: {type: int}
    evidence: {type: float}
    field: {type: int}
    file: {type: str}
    first_root: {type: int}
    inverted: {type: bool}
    k: {type: int}
    kind: {type: str}
    n: {type: int}
    notes: {type: list}
    offset: {type: int}
    period: {type: int}
    same_as: {type: str}
    start: {type: int}
    step: {type: int}
    stop: {type: int}
  recover --json scrambler:
    ber: {type: float}
    definition: {type: str}
    evidence: {type: float}
    file: {type: str}
    k: {}
    kind: {type: str}
    n: {}
    notes: {type: list}
    offset: {type: int}
    period: {type: int}
    same_as: {type: str}
    start: {type: int}
    stop: {type: int}
    taps: {type: list}
  recover --packets --json:
    byte_order: {type: str}
    confirmed: {type: bool}
    covers: {type: list}
    evidence: {type: float}
    failed: {type: list}
    field: {type: list}
    file: {type: str}
    init: {type: int}
    kind: {type: str}
    mask: {}
    matrix: {}
    model: {type: str}
    needs: {type: int}
    notes: {type: list}
    packets: {type: int}
    passed: {type: int}
    poly: {type: int}
    python: {type: str}
    refin: {type: bool}
    refout: {type: bool}
    rule: {type: str}
    same_as: {type: str}
    sync: {}
    width: {type: int}
    xorout: {type: int}
  recover():
    ber: {type: float}
    code: {}
    definition: {type: str}
    evidence: {type: float}
    field: {}
    generators: {}
    k: {}
    kind: {type: str}
    n: {}
    notes: {type: tuple}
    offset: {type: int}
    period: {type: int}
    same_as: {type: str}
    start: {type: int}
    stop: {type: int}
    taps: {type: list}
  recover_packets():
    byte_order: {type: str}
    confirmed: {type: bool}
    covers: {type: list}
    evidence: {type: float}
    failed: {type: list}
    field: {type: list}
    init: {type: int}
    kind: {type: str}
    mask: {}
    matrix: {}
    model: {type: str}
    needs: {type: int}
    notes: {type: list}
    packets: {type: int}
    passed: {type: int}
    poly: {type: int}
    python: {type: str}
    refin: {type: bool}
    refout: {type: bool}
    rule: {type: str}
    same_as: {type: str}
    sync: {}
    width: {type: int}
    xorout: {type: int}
  recoverer codes:
    ber: {type: float}
    definition: {type: str}
    evidence: {type: float}
    inverted: {type: bool}
    k: {}
    kind: {type: str}
    n: {}
    notes: {type: list}
    offset: {type: int}
    period: {type: int}
    same_as: {type: str}
    seed: {type: str}
    start: {type: int}
    stop: {type: int}
    taps: {type: list}
  scan --json:
    baud: {type: float}
    ber: {type: float}
    code: {type: str}
    evidence: {type: float}
    file: {type: str}
    inverted: {}
    layers: {type: list}
    offset: {type: int}
    settings: {type: dict}
    start: {type: int}
    start_seconds: {type: float}
    stop: {type: int}
    stop_seconds: {type: float}
  simulate --search:
    code: {type: str}
    ebn0: {type: float}
    p: {type: float}
    pd: {type: float}
    pd_interval: {type: list}
    pfa: {type: float}
    pfa_interval: {type: list}
    statistic: {type: str}
    test: {type: str}
    trials: {type: int}
    words_h0: {type: float}
    words_h1: {type: float}
names:
  ao40:
    k: 2048
    n: 5200
    name: ao40
    sends: 860336081
    settings:
      differential: ['false', 'true']
  ax100-golay:
    k: 1784
    n: 2128
    name: ax100-golay
    sends: 53017549
    settings: {}
  ax100-rs:
    k: 1776
    n: 2104
    name: ax100-rs
    sends: 2598557480
    settings: {}
  ax25:
    k: 512
    n: 600
    name: ax25
    sends: 1162436620
    settings: {}
  ax25-g3ruh:
    k: 512
    n: 600
    name: ax25-g3ruh
    sends: 4005521742
    settings: {}
  ccsds-concatenated:
    k: 1784
    n: 4144
    name: ccsds-concatenated
    sends: 786523528
    settings:
      basis: [dual, conventional]
      depth: ['1', '2', '3', '4', '5', '6', '7', '8']
      differential: ['false', 'true']
      generators: [171-133i, 171-133, 133i-171, 133-171]
  ccsds-rs:
    k: 1784
    n: 2072
    name: ccsds-rs
    sends: 2858101386
    settings:
      basis: [dual, conventional]
      depth: ['1', '2', '3', '4', '5', '6', '7', '8']
      differential: ['false', 'true']
  conv-171-133-rate-3-4:
    k: 3
    n: 4
    name: conv-171-133-rate-3-4
    sends: 1903897677
    settings: {}
  conv-171-133i:
    k: 1
    n: 2
    name: conv-171-133i
    sends: 3797108413
    settings: {}
  conv-23-35-keep-11-01:
    k: 2
    n: 3
    name: conv-23-35-keep-11-01
    sends: 51314372
    settings: {}
  dmr:
    k: 104
    n: 288
    name: dmr
    sends: 2124546912
    settings: {}
  dpmr:
    k: 144
    n: 384
    name: dpmr
    sends: 1657318343
    settings: {}
  flex:
    k: 21
    n: 31
    name: flex
    sends: 3968722353
    settings: {}
  gps-lnav:
    k: 26
    n: 32
    name: gps-lnav
    sends: 3012269220
    settings: {}
  hamming-12-8-textbook:
    k: 8
    n: 12
    name: hamming-12-8-textbook
    sends: 303314673
    settings: {}
  hamming-15-11-textbook:
    k: 11
    n: 15
    name: hamming-15-11-textbook
    sends: 3467859802
    settings: {}
  hamming-7-4-textbook:
    k: 4
    n: 7
    name: hamming-7-4-textbook
    sends: 988817515
    settings: {}
  hamming-8-4-textbook:
    k: 4
    n: 8
    name: hamming-8-4-textbook
    sends: 1739483787
    settings: {}
  mobitex:
    k: 4624
    n: 7736
    name: mobitex
    sends: 1734742151
    settings:
      variant: [classic, nx, nx-short]
  p25:
    k: 16
    n: 144
    name: p25
    sends: 2625946392
    settings: {}
  rds:
    k: 16
    n: 26
    name: rds
    sends: 3760606655
    settings: {}
  rs-15-11-x4:
    k: 176
    n: 240
    name: rs-15-11-x4
    sends: 1089686668
    settings: {}
  rs-255-223:
    k: 1784
    n: 2040
    name: rs-255-223
    sends: 3397796687
    settings: {}
  teletext:
    k: 4
    n: 8
    name: teletext
    sends: 272987241
    settings: {}
  u482c:
    k: 1784
    n: 2128
    name: u482c
    sends: 1690217941
    settings:
      convolutional: ['false', 'true']
      randomiser: ['true', 'false']
      reed_solomon: ['true', 'false']
signatures:
  Detection: [code, start, stop, offset, inverted, ber, evidence, layers=<factory>, settings=<factory>]
  bsc: [p, seed=None]
  bsc.error: []
  bsc.set_p: [p]
  code.correct: [words]
  code.coset_leader_counts: []
  code.coset_weight_distribution: [word]
  code.decode: [words]
  code.description: []
  code.distances: [words]
  code.encode: [messages]
  code.k: []
  code.n: []
  code.name: []
  detector: [code, p, pfa, pd, offset=0, restart=True, '*statistic=''auto''']
  detector.counts: []
  detector.decisions: []
  detector.error: []
  detector.set_p: [p]
  detector.set_pd: [pd]
  detector.set_pfa: [pfa]
  encoder: [code]
  encoder.error: []
  framer: [code, offset=0, format='bits', invert=False]
  framer.error: []
  load_code: [spec]
  monitor: [codes=None, false_alarm_rate=1e-09, '*payload=''messages''', '*soft=False', '*line_codes=None']
  monitor.current: []
  monitor.detections: []
  monitor.error: []
  monitor.set_false_alarm_rate: [false_alarm_rate]
  np_test: [code, p, pfa, words, seed=0, '*statistic=''auto''']
  np_test.counts: []
  np_test.decisions: []
  np_test.error: []
  np_test.set_p: [p]
  np_test.set_pfa: [pfa]
  packet_recoverer: [false_alarm_rate=0.001, window=200]
  packet_recoverer.error: []
  packet_recoverer.results: []
  plan: [code, p=None, pfa=None, pd=None, words=None, '*statistic=''auto''', '*ebn0=None']
  recover: [bits, false_alarm_rate=1e-09, seconds=60]
  recover_packets: [packets, false_alarm_rate=0.001]
  recoverer: [false_alarm_rate=1e-09, seconds=60, window=1048576, keep_looking=False]
  recoverer.error: []
  recoverer.results: []
  scan: [bits, codes=None, false_alarm_rate=1e-09, '*soft=False', '*line_codes=None']
  stack.choose: [settings]
  stack.decode: [bits]
  stack.description: []
  stack.encode: [messages]
  stack.k: []
  stack.n: []
  stack.name: []
  stack.to_yaml: []
  syndrome_decoder: [code, words=False, messages=False, '*statistic=''auto''']
  syndrome_decoder.error: []
  syndrome_decoder.is_ml: []
  wald_test: [code, p, pfa, pd, restart=True, '*statistic=''auto''']
  wald_test.counts: []
  wald_test.decisions: []
  wald_test.error: []
  wald_test.set_p: [p]
  wald_test.set_pd: [pd]
  wald_test.set_pfa: [pfa]
