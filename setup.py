"""Lists the subpackages under their installed names, which setuptools' own discovery would get wrong."""

from pathlib import Path

from setuptools import setup

setup(
    packages=sorted(
        ".".join(("quantsheet", *marker.parent.parts))
        for folder in ("addin", "functions", "templates")
        for marker in Path(folder).rglob("__init__.py")
    )
)
