import json
import multiprocessing
import signal
import subprocess
import sys
import threading
import time

import igl
import numpy as np
import pytest
import scipy.io
import scipy.linalg

import dualvol


def command(*arguments):
    return subprocess.run(["dualvol", *arguments], check=True, capture_output=True, text=True).stdout


def test_barycentric_is_libigl_s(heart):
    L, M = dualvol.operators(*heart, method="barycentric")
    assert abs(L - igl.cotmatrix(*heart)).max() < 1e-12 * abs(L).max()
    assert abs(M - igl.massmatrix(*heart, igl.MASSMATRIX_TYPE_BARYCENTRIC)).max() < 1e-12 * M.max()


@pytest.mark.parametrize("method", ["alexa", "optimized"])
def test_the_matrices_are_the_command_s(heart, method):
    command("export", "builtin:heart", "--method", method, "--laplacian", "L.mtx", "--mass", "M.mtx")
    for own, file in zip(dualvol.operators(*heart, method), ["L.mtx", "M.mtx"], strict=True):
        assert (own != scipy.io.mmread(file)).nnz == 0


def test_check_gives_the_command_s_keys_and_values(heart):
    printed = json.loads(command("check", "builtin:heart", "--method", "all", "--accuracy", "--json"))
    for own, other in zip(dualvol.check(*heart, "all", accuracy=True), printed, strict=True):
        assert own | {"input": other["input"], "seconds": other["seconds"]} == other
    assert [found["negative_masses"] for found in dualvol.check(*heart, ["circumcentric", "alexa"])] == [
        16,
        0,
    ]


def test_tensors_give_the_laplacian(heart):
    V, T = heart
    corners = np.concatenate([np.ones((len(T), 4, 1)), V[T]], axis=2)
    gradients, volumes = np.linalg.inv(corners)[:, 1:], np.linalg.det(corners) / 6
    local = -np.einsum("t,tai,tab,tbj->tij", volumes, gradients, dualvol.tensors(V, T, "alexa"), gradients)
    summed = np.zeros((len(V), len(V)))
    np.add.at(summed, (T[:, :, None], T[:, None, :]), local)
    assert np.allclose(summed, dualvol.operators(V, T, "alexa")[0].toarray(), atol=1e-10)


def test_circumcentres_are_as_far_from_each_corner(heart):
    (V, T), found = heart, dualvol.centers(*heart, "circumcentric")
    for corners, centers in [
        (T, found.tet_centers),
        (found.faces, found.face_centers),
        (found.edges, found.edge_centers),
    ]:
        distances = np.linalg.norm(V[corners] - centers[:, None], axis=2)
        assert np.allclose(distances, distances[:, :1], rtol=1e-9)


def test_cells_enclose_the_masses(heart):
    cells = dualvol.cells(*heart)
    volumes = np.bincount(cells.vertex, np.linalg.det(cells.triangles) / 6)
    assert np.allclose(volumes, dualvol.operators(*heart)[1].diagonal(), rtol=1e-9)
    assert set(cells.vertex[cells.neighbor == -1]) == set(igl.boundary_facets(heart[1])[0].ravel())
    assert np.array_equal(dualvol.cells(*heart, vertices=[7]).triangles, cells.triangles[cells.vertex == 7])


def test_eigenmodes_are_those_of_a_dense_solver(heart):
    L, M = (matrix.toarray() for matrix in dualvol.operators(*heart))
    values, vectors = dualvol.eigenmodes(*heart, k=6)
    assert np.allclose(values, scipy.linalg.eigh(-(L + L.T) / 2, M, eigvals_only=True)[:6], atol=1e-8)
    assert np.allclose(vectors.T @ M @ vectors, np.eye(6))


def test_pins_are_a_side_indices_or_a_mask(cube):
    mask = cube[0][:, 0] == 1
    modes = [dualvol.eigenmodes(*cube, 2, pin=pin) for pin in ["x-max", mask, np.flatnonzero(mask)]]
    assert all(
        np.array_equal(found.values, modes[0].values) and not found.vectors[mask].any() for found in modes
    )
    assert modes[0].values[0] > 1


def test_results_can_be_changed_and_outlive_their_call(cube):
    tensors = dualvol.tensors(*cube, "barycentric")[5]
    tensors *= 2
    assert np.allclose(tensors, 2 * np.eye(3))


def total_mass(mesh):
    return dualvol.operators(*mesh)[1].sum()


def test_a_forked_worker_can_solve(heart):
    expected = total_mass(heart)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(total_mass, [heart]).get(120) == expected


def test_other_threads_run_during_a_solve():
    V, T = dualvol.read("builtin:grid:16")
    V += np.random.default_rng(1).uniform(-0.01, 0.01, V.shape)
    turns, is_done = [], threading.Event()
    interval = sys.getswitchinterval()

    def count():
        while not is_done.wait(0.001):
            turns.append(1)

    counter = threading.Thread(target=count)
    counter.start()
    # The other thread now runs only if this one lets go of the GIL by itself.
    sys.setswitchinterval(1000)
    try:
        turns.clear()
        dualvol.tensors(V, T)
        during = len(turns)
    finally:
        sys.setswitchinterval(interval)
        is_done.set()
    assert during > 20


def test_ctrl_c_stops_a_solve_that_would_take_many_minutes():
    script = """
import dualvol, numpy as np, signal
# As in a terminal: a job that a shell runs in the background inherits an ignored SIGINT.
signal.signal(signal.SIGINT, signal.default_int_handler)
V, T = dualvol.read("builtin:grid:30")
V += np.random.default_rng(1).uniform(-0.005, 0.005, V.shape)
try:
    print("solving", flush=True)
    dualvol.tensors(V, T, solver="clarabel")
except KeyboardInterrupt:
    print(dualvol.operators(*dualvol.read("builtin:grid:2"))[1].sum().round(9))
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True) as python:
        try:
            python.stdout.readline()
            time.sleep(0.5)
            python.send_signal(signal.SIGINT)
            assert (python.communicate(timeout=60)[0], python.returncode) == ("1.0\n", 0)
        finally:
            python.kill()
