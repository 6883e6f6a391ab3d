"""Every bundled study, on a small budget."""

import html
from dataclasses import replace

import numpy as np
import pytest
from markupsafe import Markup

from dashboard.paper import build_sheet
from dashboard.report import report_html
from explorer.commands.printing import print_in_brief
from objectives.units import display_system
from studies.designs.design import Design
from studies.files.examples import example_names
from studies.problem.evaluation import evaluate_rows
from studies.search.scores import score
from studies.search.screening import Screening
from studies.search.state import State
from studies.study_file import load_study, read_study
from studies.wording import reading, summary_lines
from tests.support.equations import check_equations
from tests.support.raw_words import raw_words

WITH_NUMBERS_PUT_IN = ("lining", "heater", "vacuum", "resistance-furnace", "induction", "czochralski", "submerged-arc")


@pytest.mark.parametrize("name", example_names())
def test_example_has_a_front_that_explains_itself(name, capsys):
    study = load_study(name)
    # A study may say how it reads a cone, and which entries a pattern skips.
    assert [text for text in study.warnings if "is taken as" not in text and "skips the generic" not in text] == []
    study = replace(study, search=study.search.overridden(evaluations=int(min(1.0 / study.design_time, 20_000))))
    screening = Screening(study, state := State.new(study))
    while not screening.stop_reason():
        screening.step()
    assert len(state.archive)

    design = Design(study, state.archive.rows[0])
    assert design.feasible
    assert design.details.overview or not design.details.drawings
    assert (design.details.drawings or design.details.balances) and design.details.plots and design.details.steps
    # What a search skips must not change what it sees.
    np.testing.assert_allclose(evaluate_rows(study, state.archive.rows[:20]).goals, state.archive.goals[:20], rtol=1e-8)

    for system in ("si", "us"):
        with display_system(system), reading(study):
            report = report_html(design, "A design")
            assert summary_lines(design.summary)[0] in html.unescape(report)
            assert check_equations(report) >= 3 * (study.model.name in WITH_NUMBERS_PUT_IN)
            assert raw_words(Markup(build_sheet(design, "A design")).striptags()) == set()

    print_in_brief(design)
    printed = capsys.readouterr()
    assert printed.out.splitlines()[1] == "Feasible: it keeps every limit."
    assert len((printed.out + printed.err).splitlines()) <= 50
    assert raw_words(printed.out) == set()

    fixed = Design(read_study(design.as_study_text()))
    assert fixed.outputs == pytest.approx(design.outputs, rel=1e-6, abs=1e-6)


@pytest.mark.parametrize("name", example_names())
def test_an_unused_variable_has_no_effect(name):
    study = load_study(name)
    rows = study.space.sample(64, np.random.default_rng(0))
    raw = score(study, rows)
    again = score(study, raw.rows)
    np.testing.assert_allclose(again.goals, raw.goals, rtol=1e-9)
    np.testing.assert_allclose(again.violation, raw.violation, rtol=1e-9, atol=1e-9)


@pytest.mark.parametrize("name", ["billet-heater", "batch-kiln-lining", "pottery-kiln"])
def test_a_search_gives_up_only_designs_that_are_infeasible(name):
    study = load_study(name)
    rows = study.space.sample(1500, np.random.default_rng(0))
    whole, short = (evaluate_rows(study, rows, wanted=frozenset(), cut_short=cut) for cut in (False, True))
    skipped = short.result.skipped
    assert skipped.any() and not skipped.all()
    assert not (whole.feasible | short.feasible)[skipped].any()
    np.testing.assert_allclose(short.goals[~skipped], whole.goals[~skipped], rtol=1e-9)
    np.testing.assert_array_equal(short.feasible, whole.feasible)
