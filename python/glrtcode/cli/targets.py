"""The check of the files that a command is asked to write, made before any work is done."""

from pathlib import Path

from .._support.inputs import InputError
from ..captures import listing
from . import plots


def check_targets(targets: dict[str, Path], capture: str) -> None:
    """``targets`` has each option's file. None may be the capture, or another option's."""
    own = [path for path in listing.files_of(capture) if path.exists()]
    for name, target in targets.items():
        if target.is_dir():
            raise InputError(f"--{name} {target}: is a folder")
        if not target.parent.is_dir():
            raise InputError(f"--{name} {target}: the folder does not exist")
        if target.exists() and any(map(target.samefile, own)):
            raise InputError(f"--{name} {target} would overwrite the capture")
        twins = [other for other in targets if other != name and targets[other].resolve() == target.resolve()]
        if twins and (target.is_file() or not target.exists()):
            raise InputError(f"--{name} and --{twins[0]} would both write {target}")
    if "plot" in targets:
        plots.check_target(targets["plot"])
