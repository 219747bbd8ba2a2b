"""The COM step, against the stand-in. This proves our side of the documented API, and nothing about SAP2000."""

import _thread
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest
from pytest import approx

import s2k_transform
from s2k_transform._sap2000 import session
from tests.helpers import (
    CHEVRON,
    OCBF,
    SPLIT_X,
    THESIS,
    brace_loads,
    edited,
    refused,
    run,
    said,
    saved,
    table,
    text_of,
    transformed,
)
from tests.models import COS, FIXTURES
from tests.sap2000.stand_in import COMError, Program


@pytest.fixture
def program(monkeypatch):
    own = Program()
    for name, module in own.modules().items():
        monkeypatch.setitem(sys.modules, name, module)
    yield own
    assert own.folder is None or not own.folder.exists()


def test_harvest_once_and_use_the_forces_elsewhere(program):
    program.strengths = {"DX0_1a": 180.0, "DX0_1b": 0.0}
    source = saved(text_of(OCBF), "model.$2k")
    assert run("harvest", source, "forces.s2k").exit_code == 0
    assert (program.running, sorted(path.name for path in Path().iterdir())) == (False, ["forces.s2k", "model.$2k"])
    assert text_of(source) == text_of(OCBF)
    summary = transformed(source, forces="forces.s2k")
    assert brace_loads(summary, "EQX_P") == approx({"DX0_1a": 120 / COS, "DX0_1b": -63.4}, abs=0.05)
    assert brace_loads(summary, "EQX_N")["DX0_1a"] == approx(-0.3 * 180 / 0.9)
    refused(
        "transform",
        saved(edited(OCBF, "Area=9.74", "Area=8")),
        "new.s2k",
        "--forces",
        "forces.s2k",
        says="have changed",
    )


def test_as_the_solver_of_a_transform_in_other_units(program):
    builtin = transformed(SPLIT_X, frame_type="ocbf")
    summary = transformed(SPLIT_X, frame_type="ocbf", solver="sap2000")
    assert summary["forces"] == {"EQX": "SAP2000 24.2.0"}
    assert brace_loads(summary, "EQX_P") == approx(brace_loads(builtin, "EQX_P"))


def test_a_strength_of_another_section_is_not_used(program):
    program.strengths, program.sections = {"DX0_1a": 400.0}, {"DX0_1a": "HSS9X9X.625"}
    summary = transformed(OCBF, solver="sap2000")
    assert (summary["braces"][0]["Cpb"], said(summary, "another section")) == (approx(63.4, abs=0.05), ["DX0_1a"])


def test_spectra_envelopes_and_steps(program):
    path = FIXTURES / "pass-through.s2k"
    for steps, kinds in ((False, {"Max", "Min"}), (True, {"Time"})):
        s2k_transform.harvest(path, "forces.s2k", case=["SITE", "QUAKE"], steps=steps)
        rows = table("ELEMENT FORCES - FRAMES", "forces.s2k").groupby("OutputCase")["StepType"].agg(set)
        assert rows.to_dict() == {"SITE": {"Max"}, "QUAKE": kinds}
        program.locked = False
    theirs, ours = (
        s2k_transform.ptf(path, combination="1.2D*", solver=solver)["joints"] for solver in ("sap2000", "builtin")
    )
    assert [(row["PTF"], row["Time"]) for row in theirs] == [approx((row["PTF"], row["Time"])) for row in ours]


def test_attaching_leaves_the_program_running(program):
    refused("harvest", CHEVRON, "forces.s2k", "--attach", says="Start SAP2000 first")
    program.running = True
    assert run("harvest", CHEVRON, "forces.s2k", "--attach").exit_code == 0
    assert program.running
    assert not {"ApplicationStart", "ApplicationExit"} & set(program.calls)


def test_a_given_program(program):
    refused("harvest", CHEVRON, "forces.s2k", "--sap2000-exe", "SAP2000.exe", says="no such program")
    assert run("harvest", CHEVRON, "forces.s2k", "--sap2000-exe", saved("", "SAP2000.exe")).exit_code == 0
    assert "CreateObject" in program.calls


@pytest.mark.parametrize("fault", [1, COMError("The RPC server is unavailable")], ids=["status", "exception"])
@pytest.mark.parametrize(
    ("function", "step"),
    [
        ("CreateObjectProgID", "starting"),
        ("OpenFile", "importing"),
        ("SetPresentUnits", "setting units"),
        ("Save", "saving"),
        ("SetRunCaseFlag", "analysing"),
        ("RunAnalysis", "analysing"),
        ("GetCaseStatus", "analysing"),
        ("SetOptionNLStatic", "reading frame forces"),
        ("SetComboSelectedForOutput", "reading frame forces"),
        ("FrameForce", "reading frame forces"),
        ("StartDesign", "designing"),
        ("GetDetailResultsValue", "designing"),
    ],
)
def test_each_failure_names_its_step_and_cleans_up(program, function, step, fault):
    program.faults[function] = fault
    refused("harvest", OCBF, "forces.s2k", says=f"at the step '{step}")
    assert not program.running


def test_every_case_must_finish(program):
    program.statuses = {"EQX": 3}
    refused("harvest", OCBF, "forces.s2k", says="EQX: not finished")


def test_ctrl_c_closes_the_program(program):
    program.faults["RunAnalysis"] = lambda: (_thread.interrupt_main(), time.sleep(0.3))[1]
    assert run("harvest", OCBF, "forces.s2k").exit_code == 130
    assert (program.running, "FrameForce" in program.calls, list(Path().iterdir())) == (False, False, [])


@pytest.mark.skipif(not shutil.which("sleep"), reason="needs the program sleep, to play a SAP2000 that hangs")
def test_a_timeout_ends_only_the_process_that_we_started(program, monkeypatch):
    monkeypatch.setattr(session, "_GRACE", 0.1)
    hanging, started = Path(shutil.copy(shutil.which("sleep"), "SAP2000.exe")).absolute(), []

    def hang():
        started.append(subprocess.Popen([hanging, "60"]))
        started[0].wait()
        raise COMError("The RPC server is unavailable")

    program.faults["OpenFile"] = hang
    with subprocess.Popen([hanging, "60"]) as the_users:
        try:
            refused(
                "harvest", OCBF, "forces.s2k", "--timeout", "1", says=["still at the step 'importing'", "--timeout"]
            )
            assert (started[0].wait(10) != 0, the_users.poll()) == (True, None)
        finally:
            the_users.kill()


def test_verify_import(program):
    transformed(CHEVRON)
    program.on_save = lambda text: text.replace(b"SelfWtMult=0", b"SelfWtMult=0.0   GUID=1   Notes=x").replace(
        b"24.2.0", b"25.1.0"
    )
    assert run("verify-import", "out.s2k").exit_code == 0
    program.on_save = lambda text: text.replace(
        b"   ComboName=CP1_DSEQX   CaseName=EQX_P1   ScaleFactor=1\r\n", b""
    ).replace(b"Mn3=1E+30", b"Mn3=0", 1)
    result = run("verify-import", "out.s2k")
    assert result.exit_code == 1
    assert "- ComboName=CP1_DSEQX CaseName=EQX_P1" in result.stdout
    assert "Mn3 1E+30 -> 0" in result.stdout


@pytest.mark.parametrize(
    "arguments",
    [
        ("harvest", OCBF, "out.s2k"),
        ("transform", OCBF, "out.s2k", "--solver", "sap2000"),
        ("verify-import", OCBF),
        ("ptf", THESIS / "frame-1.s2k", "--solver", "sap2000"),
    ],
    ids=lambda arguments: arguments[0],
)
def test_without_windows_or_sap2000(program, monkeypatch, arguments):
    program.faults["Helper"] = OSError("Invalid class string")
    refused(*arguments, says=["Windows", "SAP2000", "--forces", "builtin"])
    monkeypatch.setitem(sys.modules, "comtypes.client", None)
    refused(*arguments, says=["Windows", "SAP2000", "--forces", "builtin"])
