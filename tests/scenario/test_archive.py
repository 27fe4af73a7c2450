import io
import zipfile

import pytest

from hres_core.errors import InputError
from hres_core.scenario import archive
from hres_core.scenario.archive import pack
from hres_core.scenario.files import load_scenario, portable_members, scenario_from_bytes


def test_a_project_opens_from_disk_and_from_an_upload(study, tmp_path):
    content = pack(portable_members(study))
    (tmp_path / "study.hres").write_bytes(content)
    assert load_scenario(tmp_path / "study.hres") == scenario_from_bytes(content, "study.hres") == study


def test_a_project_does_not_reach_the_files_beside_it(study_file, faults):
    project = study_file.with_name("study.hres")
    project.write_bytes(pack({"scenario.yaml": study_file.read_bytes()}))
    assert "was not supplied" in faults(load_scenario, project)["load.file"]


def test_opening_a_project_writes_nothing(study, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path / "study")
    before = set(tmp_path.rglob("*"))
    assert scenario_from_bytes(pack({**portable_members(study), "../stray.txt": b"x"}), "a.hres") == study
    assert set(tmp_path.rglob("*")) == before


def test_another_zip_is_not_a_project():
    with pytest.raises(InputError, match=r"meter\.xlsx: this seems to be an Excel workbook"):
        scenario_from_bytes(pack({"xl/workbook.xml": b""}), "meter.xlsx")


@pytest.mark.parametrize(("limit", "value"), [("MAX_UNPACKED_BYTES", 100), ("MAX_MEMBERS", 1)])
def test_too_large_a_project_is_refused(study, monkeypatch, limit, value):
    monkeypatch.setattr(archive, limit, value)
    with pytest.raises(InputError, match="unpacks to over"):
        scenario_from_bytes(pack(portable_members(study)), "a.hres")


def test_a_project_cut_short_is_called_damaged(study):
    with pytest.raises(InputError, match=r"a\.hres is damaged"):
        scenario_from_bytes(pack(portable_members(study))[:-30], "a.hres")


def packed(scenario, method):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as project:
        for name, content in portable_members(scenario).items():
            project.writestr(name, content)
    return buffer.getvalue()


def test_an_unusual_compression_is_refused(study):
    with pytest.raises(InputError, match="ordinary zip"):
        scenario_from_bytes(packed(study, zipfile.ZIP_BZIP2), "a.hres")


@pytest.mark.parametrize("method", [zipfile.ZIP_DEFLATED, zipfile.ZIP_STORED])
def test_no_damaged_byte_changes_the_scenario_unnoticed(study, method):
    content = packed(study, method)
    refused = 0
    for place in range(len(content)):
        damaged = bytearray(content)
        damaged[place] ^= 0x55
        try:
            assert scenario_from_bytes(bytes(damaged), "a.hres") == study
        except InputError:
            refused += 1
    assert refused > len(content) / 2
