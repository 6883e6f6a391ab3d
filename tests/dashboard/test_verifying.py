"""The button Verify on a design's page."""

import re


def test_a_verification_stays_with_the_design_that_it_was_asked_for(client):
    def sheet(query):
        return client.get(f"/parts/sheet?folder=runs/wall&{query}").json["sheet"]

    before = sheet("design=2")
    assert "Mesh error" not in before
    asked = "verify=" + re.search(r'"verify": ?"(\w+)"', before)[1]
    assert "The fine figures confirm the design" in sheet(f"design=2&{asked}")
    assert "Mesh error" not in sheet(f"design=3&{asked}")
    assert "Mesh error" not in sheet(f"design=2&set.hot_face_temperature=900 degC&{asked}")
    assert "Mesh error" in client.get(f"/downloads/report.html?folder=runs/wall&design=2&{asked}").text
    assert "Mesh error" not in client.get("/downloads/report.html?folder=runs/wall&design=2").text
