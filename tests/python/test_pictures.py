import io
import json
import re
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
import trimesh
from jupyter_client.manager import start_new_kernel
from PIL import Image

import dualvol

MANUAL = Path(__file__).parents[2] / "docs" / "python.md"


def pixels(source):
    return np.asarray(Image.open(source).convert("RGB"))


def test_keywords_are_the_command_s_flags(cube):
    figure = dualvol.render(
        *cube,
        size=(200, 150),
        compare=["alexa", "optimized"],
        angles=np.array([-30, 10.5]),
        up="-y",
        shadow=False,
        orthographic=True,
        move={13: (0.1, 0, 0)},
        cut_position=np.float32(0.5),
        theme="dark",
        layers=[],
        title=None,
    )
    flags = "--size 200x150 --compare alexa,optimized --angles=-30,10.5 --up=-y --no-shadow --orthographic"
    more = "--move 13:0.1,0,0 --cut-position 0.5 --theme dark"
    subprocess.run(f"dualvol render builtin:grid:2 {flags} {more} -o same.png".split(), check=True)
    assert np.array_equal(pixels(io.BytesIO(figure._repr_png_())), pixels("same.png"))
    assert [path.name for path in Path().iterdir()] == ["same.png"]


def test_a_figure_opens_again_after_python_has_exited_and_its_folder_has_moved():
    Path("paper").mkdir()
    script = """
import dualvol
V, T = dualvol.read("builtin:ball")
for name, axis in [("first", 0), ("heat", 1)]:
    fields = {"heat": V[:, axis]}
    dualvol.render(V, T, "paper/heat.png", fields=fields, show="surface", color="field:heat", size=(200, 150))
    open(f"paper/{name}-copy.png", "wb").write(open("paper/heat.png", "rb").read())
"""
    subprocess.run([sys.executable, "-c", script], check=True)
    Path("paper").rename("moved")
    assert not np.array_equal(pixels("moved/heat.png"), pixels("moved/first-copy.png"))
    for figure in ["moved/heat.png", "moved/first-copy.png"]:
        subprocess.run(["dualvol", "render", figure, "-o", "again.png"], check=True)
        assert np.array_equal(pixels("again.png"), pixels(figure))


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"cut_positon": 0.5}, "cut_positon.*cut_position"),
        ({"show": "everything"}, "everything.*surface"),
        ({"color": "field:cold", "fields": {"heat": range(27)}}, "cold.*heat"),
        ({"fields": {"heat": range(5)}}, "27 points or 48 tets"),
        ({"fields": {"heat": [np.nan] * 27}}, "NaN"),
        ({"regions": [1, 2]}, "48 tets"),
        ({"select": 27}, "no vertex 27"),
        ({"explode": 3}, "explode"),
    ],
)
def test_a_wrong_call_names_its_cause_and_leaves_nothing(cube, keywords, cause):
    for call in [
        lambda: dualvol.render(*cube, "out.png", **keywords),
        lambda: dualvol.show(*cube, **keywords),
    ]:
        with pytest.raises(ValueError, match=cause):
            call()
    assert not [path for path in Path().rglob("*") if path.is_file()]


def test_each_format_has_its_way_to_be_displayed(cube):
    assert "<text" in dualvol.render(*cube, "a.svg", show="mass", size=(200, 150))._repr_svg_()
    assert dualvol.render(*cube, "a.pdf", size=(64, 48))._repr_pdf_().startswith(b"%PDF")
    assert "image/gif" in dualvol.render(*cube, animate="turntable", frames=2, size=(64, 48))._repr_html_()
    assert (
        dualvol.render(*cube, "a.png", animate="explode", frames=2, size=(64, 48)).path.name == "a-0001.png"
    )


def test_show_says_when_there_is_no_display(cube):
    with pytest.raises(RuntimeError, match="no display"):
        dualvol.show(*cube)


def test_the_window_shows_the_field(cube, display, monkeypatch):
    probe = Path("probe.json").absolute()
    monkeypatch.setenv("DUALVOL_PROBE", str(probe))
    window = dualvol.show(*cube, fields={"heat": cube[0][:, 0]}, method="alexa")
    deadline = time.monotonic() + 120
    while not (probe.exists() and json.loads(probe.read_text())["status"] == "Exact"):
        assert window.is_open and time.monotonic() < deadline
        time.sleep(0.05)
    scene = json.loads(probe.read_text())["scene"]
    assert (scene["view"]["color"], scene["method"]) == ("field:heat", "alexa")
    window.close()
    assert not window.is_open


def test_a_notebook_shows_figures_and_opens_window_after_window(display):
    manager, client = start_new_kernel()

    def run(cell):
        messages = []
        reply = client.execute_interactive(cell, output_hook=messages.append, timeout=120)
        assert reply["content"]["status"] == "ok", reply["content"]
        return next(
            (found["content"]["data"] for found in messages if found["msg_type"] == "execute_result"), None
        )

    try:
        run("import dualvol; V, T = dualvol.read('builtin:tet'); first = dualvol.show(V, T)")
        run("second = dualvol.show(V, T, show='tets')")
        manager.interrupt_kernel()
        assert "image/png" in run("dualvol.render(V, T, size=(64, 48))")
        assert run("first.is_open, second.is_open")["text/plain"] == "(True, True)"
        run("first.close(); second.close(); dualvol.show(V, T).close()")
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def test_the_manual_s_recipe_goes_from_an_stl_to_a_figure():
    surface = trimesh.creation.torus(1, 0.4, major_sections=24, minor_sections=12)
    surface.export("part.stl")
    recipe = re.search(r"## From a surface.*?```python\n(.*?)```", MANUAL.read_text(), re.DOTALL)[1]
    subprocess.run([sys.executable, "-c", recipe], check=True)
    assert (pixels("part.png") < 200).any(axis=2).mean() > 0.1
    assert dualvol.operators(*dualvol.read("part.png"))[1].sum() == pytest.approx(surface.volume, rel=1e-3)


def test_sections_explanations_and_thinning_have_keywords():
    subprocess.run(["dualvol", "export", "builtin:heart", "--mesh", "heart.vtu"], check=True)
    heart = dualvol.read("heart.vtu")
    cases = {
        "--section --square-on --walls-of alexa": {"section": True, "square_on": True, "walls_of": "alexa"},
        "--select tet:7 --explain": {"select": "tet:7", "explain": True},
        "--worst weight --rank 2": {"worst": "weight", "rank": 2},
        "--show tensors --no-thinning": {"show": "tensors", "thinning": False},
    }
    for flags, keywords in cases.items():
        figure = dualvol.render(*heart, size=(200, 150), **keywords)
        subprocess.run(f"dualvol render heart.vtu --size 200x150 {flags} -o same.png".split(), check=True)
        assert np.array_equal(pixels(io.BytesIO(figure.data)), pixels("same.png")), flags
