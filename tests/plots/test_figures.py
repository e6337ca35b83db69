import os
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from attrs import evolve

import ce_fp
from ce_fp import generators, plots, solve
from ce_fp._solve.trace import trace_of
from tests.mediator.aids import CHICKEN, LIGHTS, OwnGame, expanded, mixture

matplotlib = pytest.importorskip("matplotlib")
pytestmark = pytest.mark.filterwarnings("error")

ROW = np.array([[6, 2], [7, 0]], dtype=object)
CORNERS = [[2, 7], [3.6, 3.6], [7, 2], [5.25, 5.25]]


def polygons(axes):
    return [patch.get_xy()[:-1].tolist() for patch in axes.patches]


def texts(axes):
    return [text.get_text() for text in axes.texts]


def test_the_region_lies_over_the_feasible_payoffs():
    mark = ce_fp.check(CHICKEN, {(0, 1): 1}).unwrap()
    (axes,) = plots.region_figure(CHICKEN, 1, 0, mark=mark).unwrap().axes
    assert polygons(axes) == [[[0, 0], [7, 2], [6, 6], [2, 7]], CORNERS]
    assert axes.lines[-1].get_xydata().tolist() == [[7, 2]]
    assert axes.get_xlabel() == "Payoff of Column" and "(21/4, 21/4)" in texts(axes)


def test_payoffs_that_floats_cannot_hold_keep_their_shape():
    game = ce_fp.normal_form([ROW * 10**5000, ROW.T - 10**40]).unwrap()
    (axes,) = plots.region_figure(game).unwrap().axes
    assert polygons(axes)[1] == CORNERS
    assert axes.get_xlabel().endswith("in units of 1e+5000")
    assert axes.get_ylabel().endswith("+ 1e+40")


def test_a_small_region_gets_a_close_up():
    row = np.full((3, 3), -100, dtype=object)
    row[:2], row[:2, :2] = 0, ROW
    whole, near = plots.region_figure(ce_fp.normal_form([row, row.T]).unwrap()).unwrap().axes
    assert polygons(near) == [polygons(whole)[1]] == [CORNERS]


def test_a_region_of_one_point_is_drawn():
    (axes,) = plots.region_figure(ce_fp.normal_form([[[5]], [[0]]]).unwrap()).unwrap().axes
    assert axes.lines[0].get_xydata().tolist() == [[5, 0]]


def test_two_players_are_a_grid_with_exact_cells():
    axes = (
        plots.distribution_figure(OwnGame(CHICKEN), {(0, 1): "1/3", (1, 1): "2/3"}).unwrap().axes[0]
    )
    assert axes.images[0].get_array().tolist() == [[0, 1 / 3], [0, 2 / 3]]
    assert [(t.get_position(), t.get_text()) for t in axes.texts] == [
        ((1, 0), "1/3"),
        ((1, 1), "2/3"),
    ]


def test_a_mixture_is_drawn_as_its_expansion():
    mixed = mixture(([["1/3", "2/3"], [1, 0]], "1/4"), ([[0, 1], ["1/5", "4/5"]], "3/4"))
    first, second = (
        plots.distribution_figure(CHICKEN, x).unwrap() for x in (mixed, expanded(mixed))
    )
    assert texts(first.axes[0]) == texts(second.axes[0]) == ["1/12", "19/60", "3/5"]
    three = ce_fp.polymatrix([2, 1, 2], {}).unwrap()
    (axes,) = (
        plots.distribution_figure(three, mixture(([[1, 0], [1], [0.5, 0.5]], 1))).unwrap().axes
    )
    assert axes.images[0].get_array().tolist() == [[1, 1, 0.5], [0, None, 0.5]]


def test_a_large_grid_keeps_the_actions_in_use():
    tiny = Fraction(1, 10**5000)
    game = ce_fp.polymatrix([500, 2], {}).unwrap()
    axes = plots.distribution_figure(game, {(7, 0): tiny, (400, 1): 1 - tiny}).unwrap().axes[0]
    assert [label.get_text() for label in axes.get_yticklabels()] == ["7", "400"]
    assert texts(axes) == ["<0.01%", "100%"]


def test_many_players_show_their_likeliest_profiles():
    profiles = np.random.default_rng(0).integers(3, size=(100, 200)).tolist()
    chances = {tuple(s): Fraction(k + 1, 5050) for k, s in enumerate(profiles)}
    figure = plots.distribution_figure(ce_fp.polymatrix([3] * 200, {}).unwrap(), chances).unwrap()
    assert figure.axes[0].collections[0].get_array().tolist() == profiles[:-17:-1]
    assert figure.axes[0].get_title() == "The 16 likeliest profiles, with 29.3% of the probability"
    assert figure._repr_png_().startswith(b"\x89PNG")


@pytest.mark.parametrize("method", [ce_fp.Auto(), ce_fp.Ellipsoid(), ce_fp.ProductEllipsoid()])
def test_every_methods_trace_falls_to_zero(method):
    pennies = np.array([[3, -1], [-1, 1]], dtype=object)
    game = ce_fp.normal_form([pennies * 10**400, -pennies]).unwrap()
    solution = solve(game, method=method, trace=True).unwrap()
    above, below = plots.trace_figure(solution.certificate).unwrap().axes
    epsilons, steps = above.lines[0].get_ydata(), solution.trace.steps
    assert epsilons[0] > 0.1 and epsilons[-1] < 1e-4 and all(np.diff(epsilons) <= 0)
    columns = {s.cut for s in steps if not isinstance(s.cut, ce_fp.NonNegativityCut)}
    assert below.lines[0].get_xydata()[-1].tolist() == [len(steps), len(columns)]


def test_gradient_steps_bound_the_least_epsilon_closely(monkeypatch):
    solution = solve(
        generators.zero_sum(4, 3).unwrap(), method=ce_fp.Ellipsoid(), trace=True
    ).unwrap()
    exact = plots.trace_figure(solution).unwrap().axes[0]
    monkeypatch.setattr("ce_fp._plots.progress._MOST_ENTRIES_FOR_LP", 0)
    bound = plots.trace_figure(solution).unwrap().axes[0]
    least, found = exact.lines[0].get_ydata(), bound.lines[0].get_ydata()
    assert all(least - 1e-6 <= found) and all(found <= 3 * least + 0.005)
    assert "upper bound" in bound.get_title() and "upper bound" not in exact.get_title()


def test_a_game_without_constraints_has_a_trace_figure():
    figure = solve(ce_fp.normal_form([[5]]).unwrap(), trace=True).bind(plots.trace_figure).unwrap()
    assert not figure.axes[0].lines and figure.axes[1].lines


@pytest.mark.parametrize("players", [2, 3, 11])
def test_labels_are_never_mathtext(players):
    label = "$\\x{$\x00"  # Drawing this as mathtext raises, and the last sign has no glyph.
    game = ce_fp.polymatrix([[label, "<&>"]] * players, {}, title=label, players=[label] * players)
    solution = solve(game.unwrap(), trace=True).unwrap()
    figures = [plots.distribution_figure(solution.game, solution.distribution)]
    if players == 2:
        figures += [plots.region_figure(solution.game), plots.trace_figure(solution)]
    for figure in figures:
        figure.unwrap().draw_without_rendering()
        assert figure.unwrap().get_suptitle().startswith("$\\x{$\ufffd")


def test_bad_requests_are_typed_errors():
    traced = solve(CHICKEN, trace=True).unwrap()
    stray = ce_fp.OracleCall(traced.trace.steps[0].y, ce_fp.PurifiedCut((0, 9)))
    forged = evolve(traced.certificate, trace=trace_of(ce_fp.Auto(), [stray]))
    failures = {
        "trace": solve(CHICKEN).bind(plots.trace_figure),
        "trace.steps[0]": plots.trace_figure(forged),
        "answer": plots.trace_figure(traced.trace),
        "distribution[(0, 2)]": plots.distribution_figure(CHICKEN, {(0, 2): 1}),
        "figure": plots.save_figure(plots.trace_figure(traced), "still-wrapped.png"),
        "second": plots.region_figure(CHICKEN, 0, 2),
        "mark": plots.region_figure(ce_fp.normal_form([ROW, ROW]).unwrap(), mark=traced),
    }
    assert [result.failure().place for result in failures.values()] == list(failures)


@pytest.mark.parametrize(
    ("name", "start"), [("a.PNG", b"\x89PNG"), ("a.svg", b"<?xml"), ("a.pdf", b"%PDF")]
)
def test_the_extension_chooses_the_format(tmp_path, name, start):
    figure = plots.distribution_figure(CHICKEN, LIGHTS).unwrap()
    assert plots.save_figure(figure, str(tmp_path / name)).unwrap().read_bytes().startswith(start)
    assert os.listdir(tmp_path) == [name]


def test_a_failed_save_leaves_the_older_file(tmp_path):
    figure, older = plots.distribution_figure(CHICKEN, LIGHTS).unwrap(), tmp_path / "a.svg"
    older.write_text("older")
    assert "found '.bmp'" in plots.save_figure(figure, tmp_path / "a.bmp").failure().message
    assert isinstance(
        plots.save_figure(figure, tmp_path / "no" / "a.svg").failure(), ce_fp.FileError
    )

    def interrupt(renderer):
        raise KeyboardInterrupt

    figure.axes[0].draw = interrupt
    with pytest.raises(KeyboardInterrupt):
        plots.save_figure(figure, older)
    assert (older.read_text(), os.listdir(tmp_path)) == ("older", ["a.svg"])


def test_without_matplotlib_the_extra_is_named(monkeypatch):
    traced = solve(CHICKEN, trace=True).unwrap()
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    for result in (
        plots.region_figure(CHICKEN),
        plots.distribution_figure(CHICKEN, LIGHTS),
        plots.trace_figure(traced),
    ):
        assert "pip install 'ce-fp[plot]'" in result.failure().message


def test_pyplot_and_the_settings_are_left_alone(tmp_path):
    script = """
import sys, matplotlib
from ce_fp import catalogue, plots
settings = dict(dict.items(matplotlib.rcParams))
plots.save_figure(catalogue.chicken().bind(plots.region_figure).unwrap(), "a.svg").unwrap()
print("matplotlib.pyplot" in sys.modules, settings == dict(dict.items(matplotlib.rcParams)))
"""
    output = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True)
    assert output == "False True\n"
