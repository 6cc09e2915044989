"""Models that read files, link C and set their own options give the same right value on every route."""

import math
import os
import shutil
import subprocess

import pytest

import pyfmi_driver
from pyfmi_driver import BuildError, InputError
from pyfmi_driver.compiler.openmodelica.installation import require_omc

pytestmark = pytest.mark.openmodelica
both_routes = pytest.mark.parametrize("engine", ["native", "omc"])
TABLE = 'Modelica.Blocks.Sources.CombiTimeTable t(tableOnFile=true, tableName="tab", fileName=file);'


def write_table(path, value):
    path.write_text(f"#1\ndouble tab(2,2)\n0 {value}\n10 {value}\n")


@pytest.fixture
def run(tmp_path_factory):
    def run(source, engine, *, name=None, out=None, scheduler=None, **sections):
        content = {"model": {"name": name or source.stem, "sources": [source]}, **sections}
        return pyfmi_driver.run(
            pyfmi_driver.Study(content, source.parent),
            out=out or tmp_path_factory.mktemp("runs"),
            engine=engine,
            compiler="openmodelica",
            scheduler=scheduler,
            report=False,
        ).runs

    return run


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("models")


@pytest.fixture(scope="module")
def standard_library():
    if not require_omc().installed("Modelica"):
        pytest.skip("the standard library is not installed for OpenModelica")


def model(folder, name, body):
    (path := folder / f"{name}.mo").write_text(f"model {name}\n{body}\nend {name};\n")
    return path


@both_routes
@pytest.mark.usefixtures("standard_library")
def test_an_edited_table_or_header_is_built_again_and_not_mixed_with_earlier_runs(
    run, tmp_path, engine, caplog
):
    source = model(
        tmp_path,
        "Reads",
        f"""function gain output Real y;
          external "C" annotation(Include="#include \\"gain.c\\"", IncludeDirectory="modelica://Reads/"); end gain;
        parameter String file = Modelica.Utilities.Files.loadResource("modelica://Reads/load.txt"); {TABLE}
        output Real y = t.y[1], g = gain();""",
    )
    (tmp_path / "inner").mkdir()
    (tmp_path / "gain.c").write_text('#include "inner/value.h"\nstatic double gain(void) { return VALUE; }\n')
    (tmp_path / "inner" / "value.h").write_text("#define VALUE 1\n")
    write_table(tmp_path / "load.txt", 1)

    def finals(**options):
        return run(source, engine, **options)[["final.y", "final.g"]].iloc[0].tolist()

    assert finals(out=tmp_path / "first") == [1, 1]
    caplog.set_level("INFO", "pyfmi_driver")
    assert finals() == [1, 1] and "with OpenModelica" not in caplog.text
    write_table(tmp_path / "load.txt", 5)
    assert finals() == [5, 1]
    with pytest.raises(InputError, match="different study"):
        finals(out=tmp_path / "first")
    (tmp_path / "inner" / "value.h").write_text("#define VALUE 5\n")
    assert finals() == [5, 5]


def write_library(package, code):
    (folder := package / "Resources" / "Library").mkdir(parents=True, exist_ok=True)
    (package.parent / "code.c").write_text(code)
    subprocess.run(["cc", "-fPIC", "-c", "code.c"], cwd=package.parent, check=True)
    subprocess.run(["ar", "rcs", folder / "libmine.a", "code.o"], cwd=package.parent, check=True)


def linked(folder, library, where=""):
    function = f'function f output Real y; external "C" annotation(Library="{library}"{where}); end f;'
    return model(folder, "Linked", f"{function} output Real y = f()*time;")


@both_routes
def test_a_library_that_is_linked_anew_is_built_in_and_one_that_fails_gives_the_linkers_line(
    run, tmp_path, engine
):
    (models := tmp_path / "models").mkdir()
    where = f', LibraryDirectory="file://{(tmp_path / "C" / "Resources" / "Library").as_posix()}"'
    source = linked(models, "mine", where)
    for value in (2, 3):
        write_library(tmp_path / "C", f"double f(void) {{ return {value}; }}")
        assert run(source, engine)["final.y"][0] == value
    write_library(tmp_path / "C", "double g(void) { return 0; }")
    with pytest.raises(BuildError, match=r"undefined (reference|symbol).*f") as failure:
        run(source, engine)
    assert "CMake" not in str(failure.value) and len(str(failure.value).splitlines()) < 8
    with pytest.raises(BuildError, match="cannot find -labsent"):
        run(linked(models, "absent"), engine)


def test_a_library_that_is_only_named_in_uses_counts_as_read(run, tmp_path, monkeypatch):
    (installed := tmp_path / "installed" / "Parts 1.0.0").mkdir(parents=True)
    monkeypatch.setenv("OPENMODELICALIBRARY", str(installed.parent))
    source = model(
        tmp_path, "Uses", 'output Real y = Parts.k*time; annotation(uses(Parts(version="1.0.0")));'
    )
    for value in (2, 3):
        text = f'package Parts constant Real k = {value}; annotation(version="1.0.0"); end Parts;'
        (installed / "package.mo").write_text(text)
        assert run(source, "omc")["final.y"][0] == value


@pytest.mark.parametrize("engine", ["native", "fmpy", "omc"])
def test_a_state_that_is_an_output_can_be_swept_and_its_derivative_watched(run, folder, engine):
    source = model(
        folder,
        "Halves",
        """output Real x(start=1, fixed=true), negative = -x;
        equation der(x) = -x; when x < 0.5 then terminate("half gone"); end when;""",
    )
    sections = {"simulation": {"stop_time": 5}, "parameters": {"x": {"sweep": [1, 2]}}}
    ended = run(source, engine, end_of_life=[{"variable": "negative", "above": 0}], **sections)
    assert ended["end_time"].tolist() == pytest.approx([math.log(2), math.log(4)], rel=1e-4)
    slowed = run(
        source,
        engine,
        end_of_life=[{"variable": "der(x)", "above": -0.8}],
        outputs={"variables": ["*"]},
        **sections,
    )
    assert slowed["end_time"].tolist() == pytest.approx([math.log(1.25), math.log(2.5)], rel=1e-4)
    assert slowed["final.x"].tolist() == pytest.approx([0.8, 0.8], rel=1e-4)
    assert not [column for column in slowed if "Alias" in column]


@both_routes
def test_cases_get_a_derived_parameter_and_the_true_reason_for_a_subscript(run, folder, engine):
    source = model(
        folder,
        "Picks",
        """parameter Real rate[3] = {1, 2, 3}, base = 1, twice = 2*base; parameter Integer grade = 1;
        output Real y = rate[grade], z = twice*time;""",
    )
    (folder / "twice.csv").write_text("case,twice\na,5\nb,7\n")
    assert run(source, engine, cases={"table": "twice.csv"})["final.z"].tolist() == [5, 7]
    (folder / "grade.csv").write_text("grade\n2\n3\n")
    with pytest.raises(InputError, match=r"'grade' cannot change from run to run.*a subscript"):
        run(source, engine, cases={"table": "grade.csv"})
    assert run(source, engine, parameters={"grade": 3})["final.y"].tolist() == [3]


@pytest.fixture(scope="module")
def relative(folder, standard_library):
    write_table(folder / "b.txt", 2)
    return model(folder, "Relative", f'parameter String file = "b.txt"; {TABLE} output Real y = t.y[1];')


@both_routes
def test_a_relative_path_starts_from_the_current_folder_or_else_the_studys(
    run, relative, engine, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    assert run(relative, engine)["final.y"][0] == 2
    write_table(tmp_path / "b.txt", 4)
    assert run(relative, engine, out=tmp_path / "out")["final.y"][0] == 4
    assert sorted(os.listdir(tmp_path)) == ["b.txt", "out"]
    write_table(tmp_path / "b.txt", 6)
    with pytest.raises(InputError, match=r"the file b\.txt changed"):
        run(relative, engine, out=tmp_path / "out")


@pytest.fixture(scope="module")
def resource(folder, standard_library):
    write_table(folder / "own.txt", 1)
    file = 'Modelica.Utilities.Files.loadResource("modelica://Resource/own.txt")'
    return model(folder, "Resource", f"parameter String file = {file}; {TABLE} output Real y = t.y[1];")


@both_routes
def test_a_file_name_from_load_resource_can_be_set_and_swept(run, resource, engine, tmp_path):
    names = [str(tmp_path / "a, [1] & 'é'.txt"), "three.txt"]
    write_table(tmp_path / names[0], 2)
    write_table(resource.parent / names[1], 3)
    assert run(resource, engine)["final.y"].tolist() == [1]
    assert run(resource, engine, parameters={"file": names[1]})["final.y"].tolist() == [3]
    assert run(resource, engine, parameters={"file": {"sweep": names}})["final.y"].tolist() == [2, 3]


@both_routes
def test_a_dask_worker_that_lacks_the_files_gets_them_with_the_work(
    run, resource, engine, tmp_path, monkeypatch
):
    distributed = pytest.importorskip("distributed")
    from pyfmi_driver.ensemble import dask_pool

    (data := tmp_path / "data").mkdir()
    (here := tmp_path / "here").mkdir()
    monkeypatch.chdir(here)
    write_table(data / "absolute.txt", 2)
    write_table(data / "relative.txt", 3)
    pack = dask_pool.pack

    def pack_and_remove(launch):
        shipment = pack(launch)
        shutil.rmtree(data)
        return shipment

    monkeypatch.setattr(dask_pool, "pack", pack_and_remove)
    sweep = {"file": {"sweep": [str(data / "absolute.txt"), "../data/relative.txt"]}}
    options = {"n_workers": 1, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(processes=False, protocol="tcp", **options) as cluster:
        runs = run(resource, engine, scheduler=cluster.scheduler_address, parameters=sweep)
    assert runs["final.y"].tolist() == [2, 3]


def test_a_file_that_the_runs_write_does_not_keep_a_study_from_resuming(
    run, folder, tmp_path, standard_library
):
    (log := tmp_path / "log.txt").write_text("earlier\n")
    source = model(
        folder,
        "Writes",
        """parameter Integer seed = 1; parameter String file = ""; output Real y = seed*time;
        equation when initial() then Modelica.Utilities.Streams.print("run", file); end when;""",
    )
    for count in (2, 3):
        runs = run(
            source, "omc", out=tmp_path / "out", parameters={"file": str(log)}, ensemble={"runs": count}
        )
    assert len(runs) == 3 and "run" in log.read_text()


def test_the_executable_follows_the_models_own_flags_and_options_also_inside_a_wrapper(run, folder):
    source = model(
        folder,
        "Annotated",
        """parameter Real k = 1; Real x(start=0, fixed=true);
        protected Real hidden = 2*x;
        equation der(x) = k + (if noEvent(abs(time - 0.503) < 1e-4) then 5000 else 0);
        annotation(__OpenModelica_commandLineOptions="-d=evaluateAllParameters",
          __OpenModelica_simulationFlags(maxStepSize="5e-5", r="elsewhere.mat"));""",
    )
    sections = {"outputs": {"variables": ["hidden"]}, "end_of_life": [{"variable": "x", "above": 9}]}
    assert run(source, "omc", **sections)["final.hidden"][0] == pytest.approx(4, rel=1e-3)
    with pytest.raises(InputError, match="'k' cannot change"):
        run(source, "omc", parameters={"k": {"sweep": [1, 2]}}, **sections)
