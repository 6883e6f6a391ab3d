"""What each file says about its design besides the figures, as the pages word it."""

import re

from markupsafe import Markup

from dashboard.sheets import render, waiver_lines
from studies import wording as words
from studies.designs.design import Design


def verdict(design: Design) -> str:
    broken = [words.lower(limit.name) for limit in design.limits if not limit.ok]
    return render("verdict", design).striptags() + (f": {words.listed(broken)}" if broken else "")


def warnings(design: Design) -> list[str]:
    return [
        *(f"Waiver: {text}" for text in waiver_lines(design)),
        *(
            f"{'Note' if text in design.notes else 'Warning'}: {words.sentence(words.plain(text))}"
            for text in design.warnings
        ),
    ]


def caveats(design: Design) -> list[str]:
    items = re.findall("<li>(.*?)</li>", render("before_you_order", design.study), re.DOTALL)
    return [Markup(item).striptags() for item in items]
