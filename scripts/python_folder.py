"""Print where, relative to an installation prefix, this interpreter looks for modules."""

import site
import sys
from pathlib import Path

prefix = Path(sys.argv[1])
read = [Path(folder) for folder in [*site.getsitepackages(), site.getusersitepackages()]]
inside = [folder.relative_to(prefix) for folder in read if folder.is_relative_to(prefix)]
usual = Path("lib", f"python{sys.version_info.major}.{sys.version_info.minor}", "site-packages")
print(next((folder for folder in inside if folder.parts[0].startswith("lib")), usual))
