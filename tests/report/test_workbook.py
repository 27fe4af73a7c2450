"""The workbook's formulas, worked out afresh by LibreOffice."""

import io
import shutil
import subprocess
from dataclasses import replace

import openpyxl
import pytest

from hres_core.design.finance import business_case
from hres_core.report.contents import Contents
from hres_core.report.files import excel_report
from hres_core.scenario.build import change_scenario

EDITS = {
    "TaxRate": ("tax_rate", 0.4),
    "DepreciationYears": ("depreciation_years", 12),
    "Inflation": ("inflation", 0.06),
    "Basis": ("basis", "real"),
    "FuelEscalation": ("fuel_escalation", -0.03),
}


def named(book, name):
    sheet, cell = next(book.defined_names[name].destinations)
    return book[sheet][cell.replace("$", "")]


def changed(design, changes):
    return replace(design, scenario=change_scenario(design.scenario, changes))


@pytest.fixture(scope="module")
def designs(design_of):
    found = {shape: design_of(shape) for shape in ("mine", "off_grid", "house", "unchanged")}
    found["one_year"] = changed(
        found["house"], {"economics.mine_life_years": 1, "economics.salvage_share": 1}
    )
    found["several"] = changed(
        found["house"], {"economics.mine_life_years": 10, "components.roof.life_years": 9.9}
    )
    found["edited"] = changed(found["off_grid"], {f"finance.{key}": value for key, value in EDITS.values()})
    return found


@pytest.fixture(scope="module")
def books(designs, tmp_path_factory):
    """By name: the workbook as written, and as recalculated."""
    if (soffice := shutil.which("soffice")) is None:
        pytest.skip("LibreOffice is not on the PATH")
    folder = tmp_path_factory.mktemp("books")
    written = {name: excel_report(Contents(design)) for name, design in designs.items()}
    for name in designs:
        # Saving through openpyxl drops every stored result, so none can pass for a calculated one.
        book = openpyxl.load_workbook(io.BytesIO(written["off_grid" if name == "edited" else name]))
        for cell, (_, value) in EDITS.items() if name == "edited" else ():
            named(book, cell).value = value
        book.save(folder / f"{name}.xlsx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    convert = [soffice, profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "out"]
    subprocess.run([*convert, *folder.glob("*.xlsx")], check=True, capture_output=True, timeout=600)
    return {
        name: [
            openpyxl.load_workbook(file, data_only=True)
            for file in (io.BytesIO(content), folder / "out" / f"{name}.xlsx")
        ]
        for name, content in written.items()
    }


@pytest.mark.parametrize("name", ["mine", "off_grid", "house", "unchanged", "one_year", "several", "edited"])
def test_recalculated_npv_irr_and_payback_are_the_products(books, designs, name):
    case, book = business_case(designs[name]), books[name][1]
    irr = "none" if name == "unchanged" else case.irr
    payback = "never" if case.payback_years is None else case.payback_years
    assert named(book, "NetPresentValue").value == pytest.approx(case.npv, rel=1e-10)
    assert named(book, "InternalRate").value == pytest.approx(irr, abs=1e-9)
    assert named(book, "PaybackYears").value == pytest.approx(payback, abs=1e-9)


@pytest.mark.parametrize("name", ["mine", "off_grid", "house", "unchanged"])
def test_every_stored_result_is_what_its_formula_gives(books, name):
    written, recalculated = books[name]
    for sheet in written:
        numbers = [cell for row in sheet.iter_rows() for cell in row if isinstance(cell.value, int | float)]
        again = {cell.coordinate: recalculated[sheet.title][cell.coordinate].value for cell in numbers}
        stored = {cell.coordinate: cell.value for cell in numbers}
        assert again == pytest.approx(stored, rel=1e-5, abs=1e-6), sheet.title


def test_figures_are_numbers_with_formats_and_totals_are_formulas(design_of):
    book = openpyxl.load_workbook(io.BytesIO(excel_report(Contents(design_of("off_grid")))))
    rows = {row[0].value: row for row in reversed(list(book["Costs"].iter_rows()))}
    assert (rows["Wind"][1].data_type, rows["Wind"][1].number_format) == ("n", "#,##0")
    assert rows["Total"][1].value.startswith("=SUM(")
    assert "NPV(" in named(book, "NetPresentValue").value
    assert "IRR(" in named(book, "InternalRate").value
