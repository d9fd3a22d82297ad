#!/usr/bin/env python3
"""Processor time of `check` on square meshes in each format: reading.py [CELLS-A-SIDE]..."""
import os
import subprocess
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / 'cli'))
from mesh_files import GMSH_FORMATS, Mesh, abaqus  # noqa: E402
from tool import BINARY  # noqa: E402


def grid(n: int) -> Mesh:
    def tag(i: int, j: int) -> int:
        return 1 + i + (n + 1) * j
    nodes = {tag(i, j): (i / 7, j / 7, 0) for j in range(n + 1) for i in range(n + 1)}
    cells = [(tag(i, j), 3, (1,), [tag(i, j), tag(i + 1, j), tag(i + 1, j + 1), tag(i, j + 1)])
             for j in range(n) for i in range(n)]
    return Mesh(nodes, cells, {(2, 1): 'body'})


def seconds(path: Path) -> float:
    process = subprocess.Popen([BINARY, 'check', path], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = status
    assert status == 0
    return usage.ru_utime + usage.ru_stime


if __name__ == '__main__':
    with tempfile.TemporaryDirectory() as folder:
        for side in map(int, sys.argv[1:] or ['100', '500']):
            mesh = grid(side)
            for name, write in (GMSH_FORMATS | {'Abaqus': abaqus}).items():
                file = Path(folder, 'mesh.inp' if write is abaqus else 'mesh.msh')
                file.write_bytes(write(mesh))
                print(f'{side * side:8} elements, {name:10} {file.stat().st_size / 1e6:6.1f} MB: '
                      f'{min(seconds(file) for _ in range(3)):.3f} s')
