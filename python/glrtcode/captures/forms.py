"""The names that ``--format`` takes."""

KINDS = {"u8": "u1", "i8": "i1", "i16": "<i2", "i32": "<i4", "i64": "<i8", "f32": "<f4", "f64": "<f8"}
FORMS = ("bits", "packed", "packed-lsb", *KINDS, "text", "hex", "npy", "sigmf")
