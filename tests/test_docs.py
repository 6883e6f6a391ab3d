"""The manual's commands, studies and code run as shown, page by page.

Each line of an `output` block must be among what the `sh` block before it printed; a line of three dots marks a gap.
"""

import re
import shlex
import tomllib
from pathlib import Path

import pytest
import typer.main

from docs import generate
from explorer.cli import app
from objectives.contract import get_table, table_names, walk
from objectives.registry import built_in_names, get_model
from studies.files.examples import example_names
from studies.search import plan
from studies.study_file import load_study
from tests.support.command import ROOT

PAGES = [ROOT / "README.md", *sorted(path for path in (ROOT / "docs").rglob("*.md") if path.parent.name != "reference")]
TOUR = [ROOT / "README.md", *sorted((ROOT / "docs/guides").glob("*.md"))]
BLOCK = re.compile(r"((?:[^\n]+\n)*)\n```(\w*)\n(.*?)```\n", re.DOTALL)
NEEDS_A_SERVER = ("dashboard", "--scheduler", "--storage")


def name_of(page):
    return page.relative_to(ROOT).as_posix()


@pytest.fixture
def _short_searches(monkeypatch):
    # Shorter searches: the page's commands are tried here, not its fronts.
    monkeypatch.setattr(plan, "_DEFAULT_SECONDS", 0.5)
    monkeypatch.setattr(
        "studies.runs.start.Search._outer_reason",
        lambda search: "time" if search.state.seconds > 0.5 and len(search.state.archive) > 0 else "",
    )
    monkeypatch.setattr("objectives.registry._registered", {})
    monkeypatch.setenv("FURNACE_MODELS", "")


@pytest.mark.parametrize("page", [page for page in PAGES if page not in TOUR], ids=name_of)
def test_what_a_page_shows_works(page, furnace, _short_searches):
    follow(page, furnace, earlier_files=set())


def test_the_guides_follow_the_readme_in_one_folder(furnace, _short_searches):
    for page in TOUR:
        follow(page, furnace, earlier_files=set(Path().iterdir()))


def follow(page, furnace, earlier_files):
    scope, printed = {"__name__": "__docs__"}, ""
    for before, language, text in BLOCK.findall(page.read_text(encoding="utf-8")):
        named = re.findall(rf"`([\w-]+\.{'py' if language == 'python' else language})`", before)
        if language == "toml" and "model" not in tomllib.loads(text):
            continue
        if language in ("toml", "csv") or (language == "python" and named):
            path = Path(named[-1] if named else f"shown.{language}")
            assert not named or path not in earlier_files, f"{name_of(page)} overwrites {path}"
            path.write_text(text, encoding="utf-8")
        if language == "toml":
            assert load_study(path).model
        elif language == "python":
            exec(compile(text, str(path) if named else name_of(page), "exec"), scope)
        elif language == "sh":
            lines = (shlex.split(line, comments=True) for line in text.replace("\\\n", " ").splitlines())
            printed = " ".join(try_command(furnace, words[1:]) for words in lines if words[:1] == ["furnace"])
        elif language == "output":
            for line in (line for line in text.splitlines() if line.strip() != "..."):
                assert " ".join(line.split()) in " ".join(printed.split())


def try_command(furnace, arguments):
    if any(word in arguments for word in NEEDS_A_SERVER):
        # Their own tests start the servers; here the flags must be right.
        assert typer.main.get_command(app).commands[arguments[0]].make_context("furnace", arguments[1:]).params
        return ""
    outcome = furnace(*arguments)
    assert outcome.status == 0 or (outcome.status == 3 and "--set" in arguments), (arguments, outcome.err)
    return outcome.out + outcome.err


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_no_command_stands_in_a_block_that_is_not_run(page):
    blocks = [text for _, language, text in BLOCK.findall(page.read_text(encoding="utf-8")) if language in ("", "text")]
    assert [line for text in blocks for line in text.splitlines() if line.startswith("furnace ")] == []


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_a_command_within_a_sentence_names_real_flags_and_studies(page, furnace):
    commands = typer.main.get_command(app).commands
    for name, rest in re.findall(r"`furnace ([a-z][a-z-]*)([^`]*)`", page.read_text(encoding="utf-8")):
        flags = {flag for each in commands[name].params for flag in (*each.opts, *each.secondary_opts)}
        assert set(re.findall(r"--[a-z-]+", rest)) <= {*flags, "--help"}, (name, rest)
        if re.fullmatch(r"( [a-z][a-z0-9-]*)+", rest):
            if name in ("models", "catalog"):
                try_command(furnace, [name, *rest.split()])
            else:
                # `test_examples` searches each bundled study.
                assert rest.split()[0] in (*example_names(), *example_names(tables=True))


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / file if file else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings], file


def test_the_readme_reaches_every_page():
    readme, *others = PAGES
    table = readme.read_text(encoding="utf-8").partition("## Manual")[2]
    assert [name for name in map(name_of, others) if f"]({name})" not in table] == []


@pytest.mark.parametrize("name", built_in_names())
def test_model_pages_have_the_same_headings(name):
    shared = ["Example", "Method", "Limits", "Range of validity", "Comparisons"]
    headings = re.findall(r"^## (.*)", (ROOT / f"docs/models/{name}.md").read_text(encoding="utf-8"), re.MULTILINE)
    assert [heading for heading in headings if heading in shared] == shared


def test_every_description_stands_without_its_name():
    declared = [field for table in table_names() for _, field in walk(get_table(table).fields)]
    for model in map(get_model, built_in_names()):
        declared += [*model.fields.values(), *model.outputs, *model.limits]
    # These openings only make sense as the continuation of a name.
    fragment = re.compile(r"(Of|At|In|For|From|With|Without|Instead|Its?|By|Per|Between|Over|On|To|As|The same)\b|$")
    assert sorted({f"{each.name}: {each.meaning}" for each in declared if fragment.match(each.meaning)}) == []


def test_the_reference_is_up_to_date():
    stored = {path.name: path.read_text(encoding="utf-8") for path in generate.FOLDER.glob("*.md")}
    assert stored == generate.pages(), "run `make docs`"
