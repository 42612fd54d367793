from pathlib import Path
from typing import TypeAlias, TypedDict, TypeVar

from ._results import Floats, Integers

VERSION: str

_Value = TypeVar("_Value")
_Warned: TypeAlias = tuple[_Value, list[str]]
_MeshArrays: TypeAlias = tuple[Floats, Integers]

# These dictionaries exist only for the type checker.
class _Recipe(TypedDict):
    method: str
    solver: str
    blend: float | None

class _FieldContents(TypedDict):
    name: str
    is_on_tets: bool
    values: Floats

class _GivenField(_FieldContents):
    components: int

class _MeshContents(TypedDict):
    points: Floats
    tets: Integers
    regions: Integers | None
    region_names: dict[int, str]
    fields: list[_FieldContents]

class _SparseArrays(TypedDict):
    data: Floats
    indices: Integers
    indptr: Integers

class _CenterArrays(TypedDict):
    edges: Integers
    edge_centers: Floats
    faces: Integers
    face_centers: Floats
    tet_centers: Floats

class _CellArrays(TypedDict):
    triangles: Floats
    vertex: Integers
    neighbor: Integers

def read(path: Path, weld: bool) -> _Warned[_MeshContents]: ...
def write(
    arrays: _MeshArrays,
    path: Path,
    regions: Integers | None,
    region_names: dict[int, str],
    fields: list[_GivenField],
) -> _Warned[None]: ...
def operators(arrays: _MeshArrays, recipe: _Recipe) -> _Warned[tuple[_SparseArrays, _SparseArrays]]: ...
def centers(arrays: _MeshArrays, recipe: _Recipe) -> _Warned[_CenterArrays]: ...
def tensors(arrays: _MeshArrays, recipe: _Recipe) -> _Warned[Floats]: ...
def cells(arrays: _MeshArrays, recipe: _Recipe, vertices: list[int]) -> _Warned[_CellArrays]: ...
def eigenmodes(
    arrays: _MeshArrays, recipe: _Recipe, count: int, pins: str | list[int], unweighted: bool
) -> _Warned[tuple[Floats, Floats]]: ...
def check(arrays: _MeshArrays, flags: list[str]) -> _Warned[str]: ...
def render(arguments: list[str]) -> _Warned[None]: ...
def check_view(arguments: list[str]) -> _Warned[None]: ...
def command(arguments: list[str]) -> int: ...
