"""Bits as other radio tools print them, and as people type them."""

import json
import shutil
import subprocess

import numpy as np
import pytest
from gnuradio.glrtcode.captures.forms import InputOptions
from gnuradio.glrtcode.captures.loading import load_capture
from gnuradio.glrtcode.captures.packets import plain_packets, read_packets

WORDS = ["9224629a", "35dc66f4", "5d636002", "3876e30d", "7e036fde", "62f8818d", "57c4d769", "2472719a"]


def spaced(word, joint=" "):
    return bytes.fromhex(word).hex(joint)


def binary(word):
    return f"{int(word, 16):0{4 * len(word)}b}"


def octets(word):
    return " ".join(f"{value:08b}" for value in bytes.fromhex(word))


def debugged(word):
    data = bytes.fromhex(word)
    body = "".join(f"{at:04x}: {data[at : at + 16].hex(' ')} \n" for at in range(0, len(data), 16))
    title = "***** VERBOSE PDU DEBUG PRINT ******\n((rssi . 12))"
    return f"{title}\npdu length = {len(data):10} bytes\npdu vector contents = \n{body}{'*' * 36}"


# name -> the text for packet number i, whose hex is w
LINES = {
    "bare": lambda i, w: w,
    "counted": lambda i, w: f"{{{4 * len(w)}}}{w}",
    "counted and padded": lambda i, w: f"codes     : {{{4 * len(w)}}}{w}0",
    "counted twice": lambda i, w: f"[{i:02}] {{{4 * len(w)}}} {spaced(w)} : {octets(w)}",
    "counted json": lambda i, w: json.dumps(
        {"time": "@0.30s", "rows": [{"len": 4 * len(w), "data": w}], "codes": [f"{{{4 * len(w)}}}{w}"]}
    ),
    "json": lambda i, w: json.dumps({"t": 1700000000 + i, "mac": f"aabbccddee{i:02x}", "payload": w}),
    "indented json": lambda i, w: json.dumps({"id": f"ab12cd{i:02x}", "data": w}, indent=1),
    "csv": lambda i, w: f'{1700000000 + i},"{w.upper()}","AB12",19',
    "csv unquoted": lambda i, w: f"{1700000000 + 7 * i},{w},ab1{i % 10},{19 + i}",
    "tsv": lambda i, w: f"{1700000000 + i}\t{w}\tab12\t-7{i}",
    "semicolons": lambda i, w: f"{i}; {w}; 3,5",
    "starred": lambda i, w: f"*{w};",
    "starred with more": lambda i, w: f"*{w.upper()};{0xABCDEF0123456789 * (i + 1):X};0A;",
    "clocked": lambda i, w: f"@{0xABC000 + 977 * i:012X}{w};",
    "paused": lambda i, w: f"{binary(w)} [Pause: {900 + i} samples]",
    "paused hex": lambda i, w: f"{w}\t[Pause: 1{i}00000000 samples]",
    "xml": lambda i, w: (
        f'<message bits="{binary(w)}" id="1b4e28ba-2fa1-11d2-883f-0016d3cca42{i % 10}" pause="9"/>'
    ),
    "message debug": lambda i, w: debugged(w),
    "message debug of bits": lambda i, w: debugged("".join(f"0{bit}" for bit in binary(w))),
    "bytes": lambda i, w: spaced(w),
    "bytes without zeros": lambda i, w: " ".join(f"{value:X}" for value in bytes.fromhex(w)),
    "colons": lambda i, w: f"12:00:{i % 60:02} {spaced(w, ':')}",
    "dashes": lambda i, w: f"2024-05-01T12:00:{i % 60:02}.5Z {spaced(w, '-')}",
    "commas": lambda i, w: spaced(w, ","),
    "c array": lambda i, w: "{" + ", ".join(map(hex, bytes.fromhex(w))) + "}, // button a",
    "prefixed": lambda i, w: f"got 0x{w} from 0x1f",
    "python bytes": lambda i, w: repr(bytes.fromhex(w)),
    "worded": lambda i, w: f"word {i} {w} {'ok' if i % 3 else 'bad'}",
    "numbered bytes": lambda i, w: f"{i + 1} {spaced(w)}",
    "numbered with a colon": lambda i, w: f"Packet #{i}: {spaced(w)}",
    "numbered bits": lambda i, w: f"{i} {octets(w)} {17 + i}",
    "hex and bits": lambda i, w: f"{spaced(w)} {octets(w)}",
    "stamped": lambda i, w: f"{1700000000 + i} {w} 19",
    "logged": lambda i, w: f"2024-05-01 12:00:{i % 60:02},{100 + i} INFO rx [4 bytes] {spaced(w)} rssi=-7{i}",
    "labelled": lambda i, w: f"{('on', 'off', 'fan 2 up', 'button a')[i % 4]}: {spaced(w)}",
    "readings": lambda i, w: f"{spaced(w)}  -> 2{i}.5C {40 + i}%",
    "semicolon remarks": lambda i, w: f"{w} ; like deadbeefdeadbeef{i:02}" if i % 2 else w,
    "slashed remarks": lambda i, w: f"{spaced(w)} // {i:02b}",
    "flag column": lambda i, w: f"0{i % 2},{w}",
    "flags beside a word": lambda i, w: f"{i:02} {w} 0{i % 2}",
    "starred among others": lambda i, w: f"*{w};\nCRC: 00000{i % 10}\nAA:4840D6 ME:202CC371C32CE{i % 10}",
    "a reading set off": lambda i, w: f"{spaced(w)}   {20 + i} degrees",
    "coloured": lambda i, w: f"\x1b[32mrx\x1b[0m {w}",
    "can": lambda i, w: f"(1700000000.{i:06}) can0 1A3#{w.upper()}",
}


def write(tmp_path, text):
    (tmp_path / "rows.txt").write_text(text)
    return tmp_path / "rows.txt"


def rows_of(path, **options):
    return ["".join(map(str, row.bits)) for row in read_packets(path, InputOptions(**options)).rows]


def stream_of(path, **options):
    return "".join(map(str, load_capture(path, InputOptions(**options), 10**7)[0].bits))


def lines_of(form, words):
    return "".join(LINES[form](i, w) + "\n" for i, w in enumerate(words))


@pytest.mark.parametrize("title", ["", "Capture 2024 of device 12ab, a list\n\n"])
@pytest.mark.parametrize("form", LINES)
def test_each_shape_of_line_gives_its_rows(tmp_path, rng, form, title):
    mixed = [rng.bytes(size).hex() for size in rng.choice([7, 14, 19], 40)]
    for words in (WORDS, mixed):
        path = write(tmp_path, title + lines_of(form, words))
        assert rows_of(path) == list(map(binary, words))
        assert stream_of(path) == binary("".join(words))


DUMPS = [
    "xxd",
    "xxd -c 4",
    "xxd -g 1 -u",
    "xxd -b",
    "xxd -a -g 4",
    "xxd -e",
    "xxd -i",
    "hexdump -C",
    "hexdump",
    "hexdump -b",
    "od",
    "od -x",
    "od -t x1",
    "od -A x -t x1z",
    "od -A d -t u1",
    "od -A n -v -t x1",
]


@pytest.mark.parametrize("command", DUMPS)
def test_a_dump_gives_the_bytes_that_it_shows(tmp_path, rng, command):
    if not shutil.which(command.split()[0]):
        pytest.skip(f"{command.split()[0]} is not installed")
    awkward = b"12 34 ab cd 12 34 ab |" + bytes(99) + rng.bytes(300) + b"ab"
    for data in (bytes.fromhex("".join(WORDS)), awkward):
        dump = subprocess.run(command.split(), input=data, capture_output=True, check=True).stdout
        assert stream_of(write(tmp_path, dump.decode())) == binary(data.hex())


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("[00] { 1} 00 : 0\n[01] {0} : \n[02] {18} ff ff c0 : 11111111 11111111 11\n", ["0", "1" * 18]),
        ("-X 'preamble={8}aa'\n" + '{"codes": ["{5}f8", "{6}04"]}\n', ["11111", "000001"]),
        ("aa 0d 8\nab 2d 0\n", [binary("aa0d8"), binary("ab2d0")]),
        ("aaaa 2dd4 51 3c\naaaa 2dd4 52 07\n", [binary("aaaa2dd4513c"), binary("aaaa2dd45207")]),
        ('<message bits="100110"/>', ["100110"]),
        ("1001 001 1\n1101 011 0\n", ["10010011", "11010110"]),
        ("[146, 36, 9]\n[1, 2, 255]\n", [binary("922409"), binary("0102ff")]),
        ("01 02 03 06\n01 02 04 07\n", [binary("01020306"), binary("01020407")]),
        ("00 a1 07\n01 a1 08\n02 a1 09\n", [binary("00a107"), binary("01a108"), binary("02a109")]),
        ('x = ["a1b2", "0304c5", "d6e7"]', [binary("a1b2"), binary("0304c5"), binary("d6e7")]),
    ],
)
def test_awkward_rows(tmp_path, text, rows):
    assert rows_of(write(tmp_path, text)) == rows


def test_a_column_can_be_chosen_or_joined(tmp_path):
    text = "".join(f'{i},"{a}","{b}"\n' for i, (a, b) in enumerate(zip(WORDS, WORDS[::-1], strict=True)))
    path = write(tmp_path, "n,sent,heard\n" + text)
    with pytest.raises(ValueError, match="--column 'sent' or --column 'heard'"):
        stream_of(path)
    assert stream_of(path, column="Heard") == binary("".join(WORDS[::-1]))
    assert rows_of(path, column="2,3")[0] == binary(WORDS[0] + WORDS[-1])
    assert stream_of(write(tmp_path, "n,id,payload\n" + text)) == binary("".join(WORDS[::-1]))
    assert rows_of(write(tmp_path, lines_of("json", WORDS)), column="mac")[1] == binary("aabbccddee01")


@pytest.mark.parametrize(
    ("form", "good", "bad"),
    [
        ("bytes", "e3", "e3 o1"),
        ("worded", "76e3", "76g3"),
        ("csv", "76E3", "76G3"),
        ("paused", binary("3876e"), binary("3876") + "1210"),
        ("counted", "76e3", ""),
    ],
)
def test_a_spoilt_row_is_pointed_out(tmp_path, form, good, bad):
    with pytest.raises(ValueError, match="line 4"):
        stream_of(write(tmp_path, lines_of(form, WORDS).replace(good, bad)))


def test_the_report_names_the_field_and_rows_keep_their_lines(tmp_path):
    packets = read_packets(write(tmp_path, "# log\n" + lines_of("csv", WORDS)), InputOptions())
    assert "'9224629a' in line 2" in packets.form
    assert [row.line for row in packets.rows] == list(range(2, 10))


def test_a_wrapped_stream_is_not_a_list_of_packets(tmp_path, rng):
    digits = rng.bytes(600).hex()
    for text in (digits, binary(digits)):
        wrapped = "\n".join(text[at : at + 60] for at in range(0, len(text), 60))
        assert plain_packets(write(tmp_path, wrapped), InputOptions()) is None
    assert len(plain_packets(write(tmp_path, lines_of("bare", WORDS)), InputOptions()).rows) == 8
    np.ones(99, np.uint8).tofile(tmp_path / "raw")
    assert plain_packets(tmp_path / "raw", InputOptions()) is None


def test_peoples_packet_lists(tmp_path, shared):
    for entry in json.loads((shared / "packets.json").read_text()):
        if "{" in entry["packets"][0]:
            sizes = [int(packet[1:].split("}")[0]) for packet in entry["packets"]]
            assert list(map(len, rows_of(write(tmp_path, "\n".join(entry["packets"]))))) == sizes
            continue
        for form in ("bare", "bytes", "csv", "labelled", "numbered bytes", "c array"):
            path = write(tmp_path, lines_of(form, entry["packets"]))
            assert rows_of(path) == list(map(binary, entry["packets"])), (entry["source"], form)


def test_a_missing_cell_is_reported_and_its_neighbour_is_not_taken(tmp_path):
    text = "".join(f"2024-05-01,{word},AB12,x\n" for word in WORDS).replace(WORDS[2], "perdu à Orléans")
    (tmp_path / "rows.txt").write_bytes(text.encode("cp1252"))
    assert stream_of(tmp_path / "rows.txt") == binary("".join(WORDS[:2] + WORDS[3:]))
    assert "such as line 3" in read_packets(tmp_path / "rows.txt", InputOptions()).form


@pytest.mark.parametrize("count", [8, 2500])
def test_json_that_is_all_on_one_line(tmp_path, rng, count):
    words = [rng.bytes(8).hex() for _ in range(count)]
    records = [{"n": at, "data": word} for at, word in enumerate(words)]
    text = json.dumps({"packets": records}, separators=(",", ":"))
    assert rows_of(write(tmp_path, text)) == list(map(binary, words))
