"""The verification of the design on a page. It takes seconds, so it is made only for the design that was asked for."""

import zlib
from functools import lru_cache

from markupsafe import Markup

from dashboard.address import Address
from dashboard.selection import Subject
from dashboard.sheets import render
from objectives.errors import InputError
from studies.designs.verification import Verification, can_verify

_verified = lru_cache(maxsize=2)(Verification)


def mark(chosen: Subject) -> str:
    """The value of the address's key `verify` that asks for this design; empty if it has no fine method.

    Another design or a what-if step has another mark, so a slider never waits for a verification.
    """
    if not can_verify(chosen.design):
        return ""
    identity = chosen.base.row.tolist(), sorted(chosen.changes.items()), chosen.keeps_parts
    return f"{zlib.crc32(repr(identity).encode()):08x}"


def asked(chosen: Subject, address: Address) -> Verification | None:
    return _verified(chosen.design) if address["verify"] and address["verify"] == mark(chosen) else None


def panel(chosen: Subject, address: Address) -> Markup:
    try:
        check = asked(chosen, address)
    except InputError as error:
        return render("verification.refusal", error)
    return render("verification.section", check) if check else Markup()
