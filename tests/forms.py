"""Writers of each form in which people save bits: name -> (suffix, function of path and bits)."""

import json
import tarfile

import numpy as np


def soft(bits, level=1.0, noise=0.3):
    """Noisy, but never across zero, so the bits stay the same."""
    sizes = abs(level * (1 + noise * np.random.default_rng(1).standard_normal(len(bits))))
    return (2.0 * bits - 1) * np.maximum(sizes, 0.02 * level)


def digits(bits):
    return "".join(map(str, bits.tolist()))


def wrapped(text, width, end="\n"):
    return "".join(text[at : at + width] + end for at in range(0, len(text), width))


def lines(values, header=""):
    return header + "".join(f"{value}\n" for value in values)


def raw(convert):
    return ".dat", lambda path, bits: convert(bits).tofile(path)


def text(convert, encoding="utf-8", suffix=".txt"):
    return suffix, lambda path, bits: path.write_bytes(convert(bits).encode(encoding))


def sigmf_pair(path, values, datatype, **extra):
    values.tofile(path.with_suffix(".sigmf-data"))
    fields = {"core:datatype": datatype, "core:version": "1.0.0", **extra}
    metadata = {"global": fields, "captures": [{"core:sample_start": 0}], "annotations": []}
    path.with_suffix(".sigmf-meta").write_text(json.dumps(metadata))


def sigmf_archive(path, bits):
    sigmf_pair(path, bits, "ru8")
    with tarfile.open(path, "w") as archive:
        for suffix in (".sigmf-data", ".sigmf-meta"):
            archive.add(path.with_suffix(suffix), f"a/a{suffix}")


def hexed(bits, *separator):
    return np.packbits(bits).tobytes().hex(*separator)


FORMS = {
    "bits": raw(lambda b: b),
    "packed": raw(np.packbits),
    "packed lsb": raw(lambda b: np.packbits(b, bitorder="little")),
    "float32": raw(lambda b: soft(b).astype("<f4")),
    "float32 small": raw(lambda b: soft(b, 1e-3, 0.6).astype("<f4")),
    "float32 signs": raw(lambda b: (2.0 * b - 1).astype("<f4")),
    "float32 zero one": raw(lambda b: b.astype("<f4")),
    "float32 noisy zero one": raw(lambda b: (0.5 + soft(b, 0.5, 0.1)).astype("<f4")),
    "float64": raw(soft),
    "float64 signs": raw(lambda b: 2.0 * b - 1),
    "int8": raw(lambda b: soft(b, 64).clip(-127, 127).astype("i1")),
    "int8 steady": raw(lambda b: soft(b, 64, 0.05).astype("i1")),
    "int8 clipped": raw(lambda b: soft(b, 120).clip(-128, 127).astype("i1")),
    "int8 full": raw(lambda b: (254 * b.astype(int) - 127).astype("i1")),
    "int8 hundred": raw(lambda b: (200 * b.astype(int) - 100).astype("i1")),
    "int8 signs": raw(lambda b: (2 * b.astype(int) - 1).astype("i1")),
    "int64": raw(lambda b: b.astype("<i8")),
    "one run": text(digits),
    "wrapped crlf": text(lambda b: wrapped(digits(b), 64, "\r\n")),
    "wrapped cr": text(lambda b: wrapped(digits(b), 80, "\r")),
    "groups": text(lambda b: wrapped(wrapped(digits(b), 8, " "), 36)),
    "spaces": text(lambda b: " ".join(digits(b))),
    "commas": text(lambda b: ",".join(digits(b))),
    "rows of commas": text(lambda b: wrapped(",".join(digits(b)), 32)),
    "remarks": text(lambda b: "# 2024-01-01, channel 10\n" + wrapped(digits(b), 70, "  # 1\n")),
    "utf-8 bom": text(lambda b: lines(b), "utf-8-sig"),
    "utf-16": text(lambda b: lines(b), "utf-16"),
    "utf-16 be bare": text(digits, "utf-16-be"),
    "hex": text(hexed),
    "hex upper wrapped": text(lambda b: wrapped(hexed(b).upper(), 60)),
    "hex spaced": text(lambda b: wrapped(hexed(b, " "), 48)),
    "hex colons": text(lambda b: hexed(b, ":")),
    "hex one prefix": text(lambda b: "0x" + hexed(b)),
    "hex list": text(lambda b: "[" + ", ".join(map(hex, np.packbits(b))) + "]"),
    "hex c array": text(
        lambda b: "uint8_t data[] = {" + ", ".join(f"0x{v:02X}" for v in np.packbits(b)) + "};"
    ),
    "csv header": text(lambda b: lines(b, "bit\n"), suffix=".csv"),
    "csv quoted": text(lambda b: lines((f'"{v}"' for v in b), '"Bit 1"\n'), suffix=".csv"),
    "csv indexed": text(lambda b: lines((f"{i},{v}" for i, v in enumerate(b)), "index,bit\n"), suffix=".csv"),
    "csv indexed bare": text(lambda b: lines(f"{i},{v}" for i, v in enumerate(b)), suffix=".csv"),
    "csv pandas": text(lambda b: lines((f"{i},{v}" for i, v in enumerate(b)), ",0\n"), suffix=".csv"),
    "csv stamped": text(
        lambda b: lines(
            (f"2024-05-01 10:00:{i % 60:02},rx one,{v}" for i, v in enumerate(b)), "time,site,out\n"
        )
    ),
    "csv european": text(
        lambda b: lines(
            (f"{i / 8};{v:.3f}".replace(".", ",") for i, v in enumerate(soft(b))), "Messung é\nZeit;Wert\n"
        ),
        "cp1252",
    ),
    "decimal commas": text(lambda b: lines(f"{v:.4f}".replace(".", ",") for v in soft(b))),
    "python list": text(lambda b: str(b.tolist())),
    "python assignment": text(lambda b: f"bits = np.array({b.tolist()}, dtype=np.uint8)\n"),
    "numpy scalars": text(lambda b: "[" + ", ".join(f"np.uint8({v})" for v in b) + "]"),
    "booleans": text(lambda b: str(b.astype(bool).tolist())),
    "boolean lines": text(lambda b: lines(str(bool(v)).upper() for v in b)),
    "signs": text(lambda b: " ".join("+1" if v else "-1" for v in b)),
    "sign lines": text(lambda b: lines(2 * b.astype(int) - 1)),
    "savetxt": (".txt", np.savetxt),
    "savetxt soft": (".txt", lambda path, b: np.savetxt(path, soft(b), header="symbols")),
    "savetxt row": (".csv", lambda path, b: np.savetxt(path, soft(b)[None], delimiter=",")),
    "npy": (".npy", np.save),
    "npy bool": (".npy", lambda path, b: np.save(path, b.astype(bool))),
    "npy soft column": (".npy", lambda path, b: np.save(path, soft(b)[:, None].astype(">f8"))),
    "sigmf float": (".sigmf-meta", lambda path, b: sigmf_pair(path, soft(b).astype("<f4"), "rf32_le")),
    "sigmf int16": (".sigmf-data", lambda path, b: sigmf_pair(path, soft(b, 3000).astype(">i2"), "ri16_be")),
    "sigmf archive": (".sigmf", sigmf_archive),
}


def save(folder, form, bits):
    suffix, write = FORMS[form]
    path = folder / (form.replace(" ", "_") + suffix)
    write(path, bits)
    return path
