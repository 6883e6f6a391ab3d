"""The report as a Word document, with Word's own headings and tables, so that it can be edited."""

import io
from collections.abc import Iterable, Sequence
from datetime import UTC, date, datetime

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.image.image import Image
from docx.oxml.ns import qn
from docx.oxml.parser import OxmlElement
from docx.shared import Emu, Inches, Mm, Pt, RGBColor
from docx.text.paragraph import Paragraph

from dashboard import sheets
from dashboard.figures import KeyColours
from dashboard.office import pictures, remarks
from objectives.contract.details import Details, Line, Sheet, Step
from objectives.units import current_system
from studies import wording as words
from studies.designs.design import Design
from studies.designs.verification import Verification
from studies.output.table_writer import printable

_MARGIN = Mm(20)
_LONGEST_PROPERTY = 255
_FEWEST_ROWS = 3
"""Fewer given figures stand as lines of text."""
_STYLES = {"Table text": 9.5, "Remark": 9.0, "Formula": 11.0, "Study file": 8.0}
"""The styles that Word lacks, with their sizes in points."""


def word_bytes(
    design: Design,
    name: str,
    remarks_of_run: Sequence[str],
    check: Verification | None,
    sections: Sequence[tuple[str, Details]],
) -> bytes:
    study, details, writer = design.study, design.details, _Writer(design.study.title)
    writer.text(
        f"Furnace Explorer · {study.model.name} model, version {study.model.version} · {date.today()}", "Remark"
    )
    writer.heading(f"{name}: {remarks.verdict(design)}", 1)
    for line in words.summary_lines(design.summary):
        writer.text(line)
    figures = [(words.label(output), value) for output, value, _ in sheets.key_figures(design)]
    writer.table(("Figure", "Value"), figures, {1})
    writer.text(sheets.money_note(design), "Remark")
    for text in (*remarks_of_run, *remarks.warnings(design)):
        writer.text(text)
    writer.heading("Before you order", 2)
    for text in remarks.caveats(design):
        writer.text(text, "List Bullet")
    writer.sheets(each for each in details.sheets if each.role == "remedy")
    if check:
        _verification(writer, check)

    writer.heading("Drawings and parts", 1, is_empty=not details.drawings and not details.sheets)
    writer.pictures(Details(drawings=[each for each in details.drawings if each.role != "appendix"]))
    writer.sheets(each for each in details.sheets if each.role in ("bill", "build"))
    writer.heading("Inputs", 1)
    rows = [(words.label(path), *rest, words.meaning(study.model, path)) for path, *rest in sheets.input_rows(design)]
    writer.table(("Input", "Value", "From", "Meaning"), rows)
    writer.heading("Calculation", 1, is_empty=not details.steps)
    writer.steps(details.steps, design.estimates)
    _results(writer, design)
    for title, section in sections:
        writer.heading(title, 1)
        writer.sheets(section.sheets)
        writer.pictures(section)
        writer.steps(section.steps, frozenset())
    _appendices(writer, design)
    return writer.saved()


def _verification(writer: "_Writer", check: Verification) -> None:
    writer.heading(f"Verification by a fine method: {remarks.verdict(check.fine)}", 1)
    writer.text(check.verdict)
    for text in (text for text in check.warnings if text not in check.quick.warnings):
        writer.text(f"Warning: {words.sentence(words.plain(text))}")
    for method in check.methods:
        writer.text(words.plain(method), "Remark")
    writer.sheets([check.limits(), check.figures()])
    writer.pictures(check.pictures)
    writer.text("All that follows is the design by the quick model.")


def _results(writer: "_Writer", design: Design) -> None:
    details, study = design.details, design.study
    writer.heading("Results", 1)
    writer.sheets([*sheets.power_sheets(details), *(each for each in details.sheets if each.role == "table")])
    writer.sheets([sheets.expected_sheet(design)])
    writer.pictures(Details(plots=details.plots, maps=details.maps))
    limits = [
        (
            words.label(limit.name),
            "" if limit.yes_no else words.amount(limit.value, limit.unit, limit.name in design.estimates, 4),
            "" if limit.yes_no else "~ " * limit.estimate + limit.rule,
            sheets.limit_bar(limit)["room"],
            words.plain(limit.meaning),
        )
        for limit in design.limits
    ]
    writer.heading("Limits, the tightest first", 2, is_empty=not limits)
    writer.table(("Limit", "Value", "Bound", "Margin", "Meaning"), limits, {1})
    outputs = [
        (
            words.label(key),
            words.amount(value, study.unit(key), key in design.estimates),
            words.meaning(study.model, key),
        )
        for key, value in design.outputs.items()
    ]
    writer.heading("All outputs", 2)
    writer.table(("Output", "Value", "Meaning"), outputs, {1})


def _appendices(writer: "_Writer", design: Design) -> None:
    tables = [each for each in design.details.sheets if each.role == "appendix"]
    drawings = [each for each in design.details.drawings if each.role == "appendix"]
    writer.heading("Appendix: cut list", 1, is_empty=not tables and not drawings)
    writer.sheets(tables)
    writer.pictures(Details(drawings=drawings))
    writer.heading("Appendix: catalog figures and their sources", 1, is_empty=not design.entries)
    writer.sheets(sheets.entry_sheets(design))
    writer.heading("Appendix: this design as a study file", 1)
    writer.text(design.as_study_text(), "Study file")


class _Writer:
    def __init__(self, title: str) -> None:
        self._document = document = docx.Document()
        self._colours, self._figures = KeyColours(), 0
        page, properties = document.sections[0], document.core_properties
        if current_system() == "si":
            page.page_width, page.page_height = Mm(210), Mm(297)
        page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = _MARGIN
        self._width = (page.page_width or 0) - 2 * _MARGIN
        properties.title, properties.author = printable(title)[:_LONGEST_PROPERTY], "Furnace Explorer"
        properties.comments, properties.created = "", datetime.now(UTC)
        properties.modified = properties.created
        self._add_styles()
        footer = page.footer.paragraphs[0]
        footer.alignment = WD_ALIGN_PARAGRAPH.CENTER
        footer._p.append(OxmlElement("w:fldSimple", {qn("w:instr"): "PAGE"}))
        document.add_heading(printable(title), 0)

    def _add_styles(self) -> None:
        styles = self._document.styles
        styles["Normal"].font.name, styles["Normal"].font.size = "Times New Roman", Pt(11)
        styles["Normal"].paragraph_format.space_after, styles["Normal"].paragraph_format.line_spacing = Pt(4), 1.0
        for name, size in _STYLES.items():
            style = styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
            style.base_style, style.font.size = styles["Normal"], Pt(size)
        styles["Table text"].paragraph_format.space_before = styles["Table text"].paragraph_format.space_after = Pt(1)
        styles["Remark"].font.color.rgb = RGBColor(0x50, 0x50, 0x50)
        styles["Remark"].paragraph_format.space_before = styles["Formula"].paragraph_format.space_before = Pt(3)
        styles["Formula"].paragraph_format.left_indent = Mm(6)
        styles["Formula"].paragraph_format.first_line_indent = Mm(-6)
        styles["Study file"].font.name = "Courier New"
        # python-docx searches all styles whenever one is set by its name.
        self._ids = {name: styles[name].style_id for name in (*_STYLES, "Normal", "List Bullet", "Caption")}

    def saved(self) -> bytes:
        buffer = io.BytesIO()
        self._document.save(buffer)
        return buffer.getvalue()

    def heading(self, text: str, level: int, is_empty: bool = False) -> None:
        if not is_empty:
            self._document.add_heading(printable(text), level)

    def text(self, text: str, style: str = "Normal") -> None:
        if text:
            self._styled(self._document.add_paragraph(printable(text)), style)

    def _styled(self, paragraph: Paragraph, style: str) -> Paragraph:
        paragraph._p.style = self._ids[style]
        return paragraph

    def table(
        self, columns: Sequence[str], rows: Sequence[Sequence[str]], numeric: Iterable[int] = (), symbols: int = -1
    ) -> None:
        """`numeric` columns are set to the right, and the column `symbols` has subscripts."""
        if not rows:
            return
        table = self._document.add_table(0, len(columns), "Table Grid")
        table.autofit, right = False, set(numeric)
        # A column gets room for its longest word, and more for long text.
        needs = [
            max(len(word) for text in texts for word in (text.split() or [""])) + 4 + min(max(map(len, texts)), 90) / 2
            for texts in zip(columns, *rows, strict=True)
        ]
        for column, need in zip(table.columns, needs, strict=True):
            column.width = Emu(round(self._width * need / sum(needs)))
        for number, texts in enumerate((columns, *rows)):
            row = table.add_row()
            row._tr.get_or_add_trPr().append(OxmlElement("w:cantSplit"))
            if not number:
                row._tr.get_or_add_trPr().append(OxmlElement("w:tblHeader"))
            for place, (cell, text) in enumerate(zip(row.cells, texts, strict=True)):
                paragraph = self._styled(cell.paragraphs[0], "Table text")
                if not number:
                    paragraph.add_run(printable(text)).bold = paragraph.paragraph_format.keep_with_next = True
                elif place == symbols:
                    _add_symbols(paragraph, text)
                else:
                    paragraph.add_run(printable(text))
                if place in right:
                    paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT

    def sheets(self, all_sheets: Iterable[Sheet]) -> None:
        for sheet in (sheet for sheet in all_sheets if sheet.rows):
            self.heading(words.plain(sheet.title), 2)
            rows = [[words.cell(content) for content in row] for row in sheet.rows]
            self.table([words.plain(column) for column in sheet.columns], rows, sheets.numeric_columns(sheet))
            self.text(words.plain(sheet.note), "Remark")

    def pictures(self, details: Details) -> None:
        for drawing in details.drawings:
            self._picture(drawing.title, pictures.drawing_png(drawing, self._colours))
        for plot in details.plots:
            self._picture(plot.title, pictures.plot_png(plot, self._colours))
        for field in details.maps:
            self._picture(field.title, pictures.map_png(field))

    def _picture(self, title: str, png: bytes) -> None:
        paragraph, title = self._document.add_paragraph(), printable(words.plain(title))
        paragraph.alignment, paragraph.paragraph_format.keep_with_next = WD_ALIGN_PARAGRAPH.CENTER, True
        width = min(Inches(Image.from_blob(png).px_width / pictures.DOTS_PER_INCH), self._width)
        paragraph.add_run().add_picture(io.BytesIO(png), width)._inline.docPr.set("descr", title)
        self._figures += 1
        caption = self._styled(self._document.add_paragraph(f"Figure {self._figures}. {title}"), "Caption")
        caption.alignment = WD_ALIGN_PARAGRAPH.CENTER

    def steps(self, steps: Sequence[Step], estimates: frozenset[str]) -> None:
        for number, step in enumerate(steps, 1):
            self.heading(f"{number}. {words.plain(step.title)}", 3)
            self.text(words.plain(step.formula))
            for is_worked, lines in sheets.runs_of_lines(step):
                if is_worked or len(lines) < _FEWEST_ROWS:
                    for line in lines:
                        self._equation(line, line.name in estimates)
                    continue
                rows = [
                    (
                        words.sentence(words.step_name(line.name)),
                        line.symbol,
                        words.amount(
                            line.amount.value, line.amount.unit, line.amount.estimate or line.name in estimates
                        ),
                    )
                    for line in lines
                ]
                self.table(("Quantity", "Symbol", "Value"), rows, {2}, symbols=1)
            self.text(step.source and f"Source: {words.plain(step.source)}", "Remark")

    def _equation(self, line: Line, is_estimate: bool) -> None:
        paragraph = self._styled(self._document.add_paragraph(), "Formula")
        paragraph.add_run(printable(f"{words.sentence(words.step_name(line.name))}: ")).italic = True
        if not line.formula:
            value = words.amount(line.amount.value, line.amount.unit, line.amount.estimate or is_estimate)
            _add_symbols(paragraph, f"{line.symbol} = " if line.symbol else "")
            paragraph.add_run(printable(value))
            return
        numbers, result = words.equation(line, is_estimate)
        _add_symbols(paragraph, f"{line.symbol} = {line.formula}")
        paragraph.add_run(printable(f" = {numbers} " if numbers else " "))
        paragraph.add_run(printable(result.replace(" ", "\N{NO-BREAK SPACE}"))).bold = True


def _add_symbols(paragraph: Paragraph, text: str) -> None:
    for base, subscript in words.subscripted(printable(text)):
        paragraph.add_run(base)
        if subscript:
            paragraph.add_run(subscript).font.subscript = True
