import subprocess
from pathlib import Path

import numpy as np
import pytest
import scipy.io

import dualvol


@pytest.mark.parametrize(
    "dress",
    [
        np.asfortranarray,
        np.ndarray.tolist,
        np.asmatrix,
        lambda array: tuple(map(tuple, array)),
        lambda array: np.repeat(array, 2, axis=0)[::2],
        lambda array: array[::-1].copy()[::-1],
        lambda array: array[:, ::-1].copy()[:, ::-1],
        lambda array: array.view(array.dtype.newbyteorder("<")),
        lambda array: np.array(
            [(0, row) for row in array], [("pad", "u1"), ("row", array.dtype, array.shape[1:])]
        )["row"],
        lambda array: np.frombuffer(b"." + array.tobytes(), array.dtype, offset=1).reshape(array.shape),
        *(
            lambda array, kind=kind: array.astype(kind)
            for kind in ["f2", "f4", ">f8", "g", "u1", ">i4", "u8", "c16", "O"]
        ),
    ],
)
@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
def test_any_dtype_order_or_nesting_gives_the_same_matrix(cube, dress):
    V, T = 2 * cube[0], cube[1]
    assert (dualvol.operators(dress(V), dress(T))[0] != dualvol.operators(V, T)[0]).nnz == 0


def test_arrays_from_a_matlab_file_work_and_its_indices_from_1_are_refused(cube):
    V, T = cube
    heat, regions = V[:, :1] + 2 * V[:, 1:2], np.arange(len(T))[:, None] % 2 + 1
    scipy.io.savemat("cube.mat", {"V": V, "T": T, "T1": T + 1.0, "heat": heat, "regions": regions})
    saved = scipy.io.loadmat("cube.mat")
    assert saved["V"].dtype.byteorder == "<" and np.isfortran(saved["V"])

    assert (dualvol.operators(saved["V"], saved["T"])[0] != dualvol.operators(V, T)[0]).nnz == 0
    with pytest.raises(ValueError, match="T counts from 1"):
        dualvol.operators(saved["V"], saved["T1"])

    fields = {"heat": saved["heat"], "place": saved["V"], "one": np.broadcast_to(1.0, len(V))}
    dualvol.render(
        saved["V"], saved["T1"] - 1, "a.png", fields=fields, regions=saved["regions"], size=(32, 32)
    )
    mesh = dualvol.read("a.png")
    assert np.array_equal(mesh.regions, regions[:, 0]) and np.array_equal(mesh.fields["heat"], heat[:, 0])
    assert np.array_equal(mesh.fields["place"], V) and (mesh.fields["one"] == 1).all()


def changed(array, value):
    array = array.astype(type(value))
    array[3, 1] = value
    return array


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda V, T: (V.T, T), r"\(3, 27\); try V.T"),
        (lambda V, T: (V[:, :2], T), r"shape \(n, 3\)"),
        (lambda V, T: (V, T[:, :3]), "From a surface"),
        (lambda V, T: (V, T.ravel()), r"shape \(n, 4\)"),
        (lambda V, T: (V, T[:0]), "no tets"),
        (lambda V, T: (V, T + 1), "T - 1"),
        (lambda V, T: (V, changed(T, -1)), r"T\[3, 1\] is -1"),
        (lambda V, T: (V, changed(T, 99)), "from 0 to 26"),
        (lambda V, T: (V, changed(T, 0.5)), "whole number"),
        (lambda V, T: (V, changed(T, 1e30)), "too large"),
        (lambda V, T: (changed(V, np.nan), T), r"V\[3, 1\] is NaN"),
        (lambda V, T: (changed(V, 1j), T), "real"),
        (lambda V, T: (V.astype(str), T), "numbers"),
        (lambda V, T: ([[0, 0, 0], [1, 0]], T), "one length"),
        (lambda V, T: (None, T), "V"),
        (lambda V, T: (0 * V, T), "flat"),
        (lambda V, T: (V, T, "best"), "best.*optimized"),
    ],
)
def test_bad_input_names_its_cause(cube, spoil, cause):
    for function in [dualvol.operators, dualvol.check]:
        with pytest.raises(ValueError, match=cause):
            function(*spoil(*cube))


def test_bad_options_name_their_cause(cube, heart):
    for call, cause in [
        (lambda: dualvol.operators(*cube, "blend", blend=2), "0 to 1|0 and 1"),
        (lambda: dualvol.operators(*cube, solver="fast"), "clarabel"),
        (lambda: dualvol.eigenmodes(*cube, pin="left"), "x-min"),
        (lambda: dualvol.eigenmodes(*cube, k=-1), "k must"),
        (lambda: dualvol.eigenmodes(*heart, method="circumcentric"), "unweighted"),
        (lambda: dualvol.cells(*cube, vertices=[27]), "0 to 26"),
    ]:
        with pytest.raises(ValueError, match=cause):
            call()


def test_findings_are_warnings_at_the_caller_and_rows_stay_those_of_T(cube):
    V, T = cube
    spoiled = np.vstack([[0, 1, 2, 3], T[0, [1, 0, 2, 3]], T[1:]])
    with pytest.warns(dualvol.MeshWarning) as told:
        centers = dualvol.centers(V, spoiled, "barycentric").tet_centers
    assert all(any(word in str(warning.message) for warning in told) for word in ["flat", "orient"])
    assert {warning.filename for warning in told} == {__file__}
    assert np.isnan(centers[0]).all() and np.allclose(centers[1:], V[T].mean(axis=1))


def test_regions_and_fields_come_back_from_a_figure(cube):
    V, T = cube
    heat = np.ma.masked_greater(V[:, 0], 0.9)
    fields, regions = {"heat <°C>": heat, "flow": V[T[:, 0]]}, np.arange(len(T)) % 2 + 3
    dualvol.render(V, T, "a.png", fields=fields, regions=regions, region_names={3: "steel"}, size=(32, 32))
    mesh = dualvol.read(Path("a.png"))
    assert np.array_equal(mesh[0], V) and np.array_equal(mesh[1], T) and np.array_equal(mesh.regions, regions)
    assert (mesh.region_names, list(mesh.tet_fields)) == ({3: "steel"}, ["flow"])
    assert all(mesh.fields[name].tolist() == values.tolist() for name, values in fields.items())


def test_a_missing_file_and_a_surface_say_what_to_do():
    with pytest.raises(FileNotFoundError, match="none.msh"):
        dualvol.read("none.msh")
    Path("shell.obj").write_text("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
    with pytest.raises(ValueError, match="docs/python.md"):
        dualvol.read("shell.obj")


def test_the_command_has_its_exit_codes():
    runs = [
        subprocess.run(["dualvol", *words], capture_output=True, check=False)
        for words in [["-V"], ["info", "none"], ["-?"]]
    ]
    assert [run.returncode for run in runs] == [0, 1, 2] and dualvol.__version__.encode() in runs[0].stdout
