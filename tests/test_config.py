from pathlib import Path

import pytest

from tests.helpers import CHEVRON, refused, run, saved, transformed

SETTINGS = '# Bürohaus\nframe-type = "OCBF"\ncase_x = "EQX"\nomega0 = 2.5\nry = "grade"\n'


@pytest.mark.parametrize(
    "data",
    [
        SETTINGS,
        SETTINGS.encode("utf-8-sig"),
        SETTINGS.encode("utf-16"),
        SETTINGS.encode("cp1252"),
        SETTINGS.replace("\n", "\r\n"),
        "[transform]\n" + SETTINGS,
        SETTINGS.replace("2.5", '"2,5"'),
    ],
    ids=["plain", "bom", "utf-16", "cp1252", "crlf", "table", "quoted comma"],
)
def test_flags_override_the_file_which_overrides_the_model(data):
    settings = transformed(CHEVRON, config=saved(data, "job.toml"), ry=1.2)["settings"]
    assert {
        name: tuple(settings[name].values()) for name in ("frame_type", "case_x", "omega0", "ry", "phi_c", "rho")
    } == {
        "frame_type": ("ocbf", "job.toml"),
        "case_x": (["EQX"], "job.toml"),
        "omega0": (2.5, "job.toml"),
        "ry": (1.2, "given"),
        "phi_c": (0.9, "steel design preferences"),
        "rho": (1, "default"),
    }


def test_paths_start_at_the_file_and_switches_hold_on_the_command_line():
    Path("job/out").mkdir(parents=True)
    config = saved("report = 'out\\report.xlsx'\nbalance = false\nstrict = true\n", "job/job.toml")
    assert run("transform", CHEVRON, "out.s2k", "--config", config).exit_code == 1
    assert Path("job/out/report.xlsx").exists()
    assert run("transform", CHEVRON, "out.s2k", "--config", config, "--balance").exit_code == 0


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("rho = 1\nomega = 2", ["line 2", "Did you mean 'omega0'"]),
        ("omega0 = 2,5", "decimal point"),
        ("omega0 = nan", "a number from 1 to 10"),
        ("omega0 = true", "a number from 1 to 10"),
        ('balance = "no"', "true or false"),
        ('direction = "z"', "x or y or both"),
        ('forces = "results\\forces.csv"', "single quotes"),
        ('frame-type = "scbf"\nframe_type = "ocbf"', "set twice"),
        ("version = 2", "Upgrade"),
        ("", "empty"),
    ],
)
def test_bad_settings(text, says):
    refused("transform", CHEVRON, "out.s2k", "--config", saved(text, "job.toml"), says=says)
