import zipfile

import pytest

import pyfmi_driver
from pyfmi_driver import InputError


@pytest.fixture
def repacked(fmu_of, tmp_path):
    def repack(*, rename=lambda name: name, extra=()):
        with (
            zipfile.ZipFile(fmu_of("output Real x = time;")) as source,
            zipfile.ZipFile(path := tmp_path / "x.fmu", "w", zipfile.ZIP_DEFLATED) as archive,
        ):
            for name in filter(rename, source.namelist()):
                archive.writestr(rename(name), source.read(name))
            for name, content in extra:
                archive.writestr(name, content)
        return path

    return repack


@pytest.mark.parametrize(
    "entry",
    [
        "../escape.txt",
        "resources/../../escape.txt",
        "/escape.txt",
        "..\\escape.txt",
        "C:/escape.txt",
        "resources/D:/escape.txt",
    ],
)
def test_an_entry_that_escapes_its_folder_is_refused(repacked, entry):
    with pytest.raises(InputError, match="outside the FMU's folder"):
        pyfmi_driver.simulate(repacked(extra=[(entry, "x")]), stop_time=1)


def test_an_archive_past_the_stated_size_is_refused(repacked, monkeypatch):
    monkeypatch.setenv("PYFMI_DRIVER_MAX_FMU_MB", "5")
    with pytest.raises(InputError, match=r"unpacks to 6 MB.*PYFMI_DRIVER_MAX_FMU_MB"):
        pyfmi_driver.inspect(repacked(extra=[("resources/zeros", bytes(6_000_000))]))


def for_another_platform(name):
    return "binaries/win32/M.dll" if name.startswith("binaries") else name


def test_an_fmu_for_another_platform_is_built_from_its_sources(repacked):
    assert pyfmi_driver.simulate(repacked(rename=for_another_platform), stop_time=3)["x"][-1] == 3


def test_without_sources_it_is_refused_with_the_platforms_it_has(repacked):
    fmu = repacked(rename=lambda name: None if name.startswith("sources") else for_another_platform(name))
    with pytest.raises(InputError, match="binaries for win32"):
        pyfmi_driver.simulate(fmu, stop_time=1)


@pytest.mark.parametrize(
    ("content", "words"), [(None, "no modelDescription.xml"), ("<fmiModelDescription", "cannot be read")]
)
def test_a_damaged_fmu_is_explained(repacked, content, words):
    fmu = repacked(
        rename=lambda name: None if name.endswith(".xml") else name,
        extra=[("modelDescription.xml", content)] if content else [],
    )
    with pytest.raises(InputError, match=words):
        pyfmi_driver.inspect(fmu)
    fmu.write_bytes(fmu.read_bytes()[:300])
    with pytest.raises(InputError, match="not a readable FMU"):
        pyfmi_driver.inspect(fmu)
