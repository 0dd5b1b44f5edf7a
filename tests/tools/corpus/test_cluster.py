"""A real scheduler and two worker processes, on loopback."""

import json
import shutil
import subprocess
import sys
import time

import pytest

import ucp
from ucp.ground.manifest import read_manifest
from ucp.ground.settings import Settings
from ucp.tools.corpus import Input, Job, parse_corpus

distributed = pytest.importorskip("distributed")


@pytest.fixture
def cluster(tmp_path_factory):
    folder, processes = tmp_path_factory.mktemp("cluster"), []

    def start(role, *arguments):
        command = [sys.executable, "-m", f"distributed.cli.dask_{role}", "--host", "127.0.0.1", "--no-dashboard"]
        command += ["--dashboard-address", "127.0.0.1:0", *arguments]
        processes.append(subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL))

    try:
        start("scheduler", "--port", "0", "--scheduler-file", "scheduler.json")
        for _ in range(1200):
            if (folder / "scheduler.json").exists() and (folder / "scheduler.json").read_text().endswith("}"):
                break
            time.sleep(0.05)
        address = json.loads((folder / "scheduler.json").read_text())["address"]
        for _ in range(2):
            start("worker", address, "--nthreads", "1", "--no-nanny", "--local-directory", str(folder))
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=60)
            yield address, processes, client
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_worker_that_is_killed_midway_and_one_that_lacks_the_package(cluster, own_grammar, babble):
    address, (_, worker, _), client = cluster
    job = Job(read_manifest(own_grammar), Settings(dictionaries=[own_grammar / "added.dict"]))
    inputs = [Input("text", [babble(4000, [*" " * 30, "\n", "\n\n"], seed=seed)]) for seed in range(3)]
    expected = list(parse_corpus(job, inputs))
    assert "\tzu\tADV\t" in "".join(expected)

    pieces = []
    for piece in parse_corpus(job, inputs, scheduler=address, block_words=300):
        pieces.append(piece)
        if len(pieces) == 1:
            shutil.rmtree(own_grammar.parent)
        if len(pieces) == len(expected) // 3:
            assert all(client.run(lambda dask_worker: dask_worker.state.executed_count).values())
            worker.kill()
    assert len(client.nthreads()) == 1
    assert pieces == expected

    # The same cluster, since starting one is slow: a worker that lacks the package is an error, and no hang.
    client.run(exec, "import sys; sys.modules.update(dict.fromkeys(m for m in sys.modules if m.startswith('ucp')))")
    with pytest.raises(ucp.UcpError, match="a worker lacks this release"):
        list(parse_corpus(Job(read_manifest("english")), [], scheduler=address))


def test_a_lost_scheduler_is_an_error_without_a_traceback(cluster, tmp_path):
    address, (scheduler, *_), client = cluster
    client.close()
    (tmp_path / "text").write_text("The robot moves the box\n" * 200_000)
    command = [sys.executable, "-m", "ucp", "parse", "-g", "english", "--file", tmp_path / "text"]
    with subprocess.Popen([*command, "--scheduler", address], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
        assert run.stdout.readline()
        scheduler.kill()
        _, errors = run.communicate(timeout=120)
    assert run.returncode == 2
    assert f"ucp: the cluster at {address} failed".encode() in errors
    assert b"Traceback" not in errors


def test_an_address_that_is_none():
    with pytest.raises(ucp.UcpError, match="cannot reach a Dask scheduler at nonsense://"):
        list(parse_corpus(Job(read_manifest("english")), [], scheduler="nonsense://127.0.0.1"))
