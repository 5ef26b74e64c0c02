"""Detections, written into the metadata of SigMF recordings."""

import copy
import dataclasses
import json
import warnings
from collections.abc import Sequence
from pathlib import Path

from .. import __version__
from .._support.inputs import InputError, brief
from .._support.storage import replacing
from ..search.detection import Detection
from .sigmf_metadata import DATA, META, PACKED, Metadata, count_in, read_metadata

_EXTENSION = {"name": "glrtcode", "version": "1.0.0", "optional": True}


def _metadata_for(path: Path, datatype: str | None) -> tuple[Path, Metadata]:
    """A recording's own metadata, or for a raw file a description of it as a non-conforming dataset."""
    meta = path.with_suffix(META)
    if datatype is None:
        raise InputError(
            "--sigmf needs a SigMF pair or raw symbols, not text, audio, .npy, "
            "an archive, inline headers or a pipe"
        )
    if not meta.exists():
        return meta, {
            "global": {"core:datatype": datatype, "core:dataset": path.name},
            "captures": [{"core:sample_start": 0}],
        }
    metadata = read_metadata(meta)
    if path.suffix not in (META, DATA) and metadata["global"].get("core:dataset") != path.name:
        raise InputError(f"--sigmf: {meta.name} already describes another file")
    if (stated := metadata["global"].get("core:datatype")) != datatype:
        raise InputError(
            f"--sigmf: {meta.name} counts items of {brief(stated)}, but it was read as {datatype}"
        )
    return meta, metadata


def annotate(path: Path, detections: Sequence[Detection], datatype: str | None, bits_per_item: int) -> Path:
    """Add the detections that are not there yet. Everything else in the metadata stays as it is."""
    import jsonschema
    import sigmf

    meta, metadata = _metadata_for(path, datatype)
    present = metadata.setdefault("annotations", [])
    seen = {
        json.dumps([a.get(f"core:{key}") for key in ("label", "sample_start", "sample_count")])
        for a in present
    }
    made, origin = sigmf.SigMFFile(), count_in(metadata["global"], "core:offset")
    for found in detections:
        start, stop = origin + found.start // bits_per_item, origin - (-found.stop // bits_per_item)
        fields = {
            f"glrtcode:{key}": value for key, value in dataclasses.asdict(found).items() if value is not None
        }
        if json.dumps([found.code, start, stop - start]) not in seen:
            made.add_annotation(
                start,
                stop - start,
                {"core:label": found.code, "core:generator": f"gr-glrtcode {__version__}", **fields},
            )
    metadata["global"].setdefault("core:version", made.get_global_field("core:version"))
    metadata.setdefault("captures", [])
    if not (added := made.get_annotations()) and meta.exists():
        return meta
    metadata["annotations"] = sorted(present + added, key=lambda entry: count_in(entry, "core:sample_start"))
    if bits_per_item > 1:
        metadata["global"][PACKED] = True
    if added or bits_per_item > 1:
        extensions = metadata["global"].setdefault("core:extensions", [])
        if isinstance(extensions, list) and _EXTENSION not in extensions:
            extensions.append(_EXTENSION)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about other tools' undeclared extensions
            sigmf.SigMFFile(metadata=copy.deepcopy(metadata)).validate()
    except jsonschema.ValidationError as error:
        raise InputError(
            f"--sigmf: {meta.name} is left as it was, as it is not valid SigMF: {error.message[:200]}"
        ) from None
    with replacing(meta) as file:
        file.write(json.dumps(metadata, indent=4).encode() + b"\n")
    return meta
