from pathlib import Path

from s2k_transform._files import StrPath, packaged, require_distinct, write_files
from s2k_transform._messages import S2kError


def example(output: StrPath = "example.s2k") -> dict[str, str]:
    """Write the example model: a four-storey steel building with chevron and X bays. It overwrites no other file."""
    path, data = Path(output), packaged("fixtures", "example.s2k")
    require_distinct([path], [])
    if path.exists() and (path.stat().st_size != len(data) or path.read_bytes() != data):
        raise S2kError("a different file has this name already. Choose another name.", file=path)
    write_files({path: data})
    return {"output": str(path)}
