"""The command that the package installs behaves as the Rust program does."""

import json
import os
import shutil
import signal
import subprocess
import sys
import sysconfig

import pytest

import polarsoft as ps

SCRIPT = [shutil.which("polarsoft", path=sysconfig.get_path("scripts"))]
PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
DECODE = ["decode", "-n", "8", "-k", "4", "--json"]
LLRS = b"-2 1.5 -1 -0.5 2.5 -1.5 1 -2\n"
SIMULATE = ["simulate", "-n", "8", "-k", "4", "--threads", "1", "--json", "--out", "run.json"]

posix = pytest.mark.skipif(os.name != "posix", reason="it needs the signals and descriptors of POSIX")


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*arguments, command=SCRIPT):
    return subprocess.run([*command, *arguments], input=LLRS, capture_output=True)


def start(*arguments):
    """A shell's background job ignores Ctrl-C, which the command would inherit."""
    return subprocess.Popen(
        [*SCRIPT, *arguments], preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL), **PIPES
    )


@pytest.mark.parametrize("command", [SCRIPT, [sys.executable, "-m", "polarsoft"]], ids=["script", "module"])
def test_it_runs_under_its_own_name(command):
    assert run("--version", command=command).stdout.split() == [b"polarsoft", ps.__version__.encode()]
    assert b"Usage: polarsoft " in run("--help", command=command).stdout
    assert json.loads(run(*DECODE, command=command).stdout)["message"] == "1011"


@pytest.mark.parametrize(("arguments", "status"), [(["construct", "-n", "8", "-k", "9"], 1), (["--nonsense"], 2)])
def test_an_error_is_one_line_and_a_status(arguments, status):
    done = run(*arguments)
    assert (done.returncode, done.stdout, done.stderr.count(b"\n")) == (status, b"", 1)


def test_a_closed_pipe_is_a_quiet_success():
    with subprocess.Popen([*SCRIPT, *DECODE], **PIPES) as process:
        process.stdout.close()
        process.stdin.write(LLRS)
        process.stdin.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems have no such file names")
def test_a_file_name_need_not_be_utf8():
    assert run(*DECODE, "--out", b"caf\xe9.json").returncode == 0
    assert os.listdir(b".") == [b"caf\xe9.json"]


@posix
def test_ctrl_c_ends_a_command_that_waits_for_input():
    with start(*DECODE) as process:
        process.stdin.write(LLRS)
        process.stdin.flush()
        assert process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert (process.wait(60), process.stderr.read()) == (-signal.SIGINT, b"")


@posix
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_saves_a_simulation(number):
    with start(*SIMULATE, "--ebn0", "0,30", "--max-frames", "1e12") as process:
        assert process.stdout.readline()
        process.send_signal(number)
        _, said = process.communicate(timeout=60)
    assert process.returncode == 128 + number
    assert said.splitlines()[-1] == b"interrupted; the same command resumes from run.json"


@posix
def test_nothing_is_printed_into_a_file_when_the_streams_are_closed():
    done = subprocess.run([*SCRIPT, *SIMULATE, "--ebn0", "0"], preexec_fn=lambda: os.closerange(0, 3))
    assert done.returncode == 0
    assert len(ps.Results.load("run.json")) == 1
