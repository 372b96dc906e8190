"""A few of the faults of `benchmarks.faults`, on a home that has a small disk of its own where one can be mounted."""

import contextlib
import subprocess
import sys

import pytest
from corpora import random_corpus, to_vertical
from oracle import Oracle
from published import assert_equals_oracle, by_key

from benchmarks.rig import NAME, CommandBuild, Rig, SiteBuild, held_in

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="uses POSIX signals")

DOCUMENTS, OPTIONS = random_corpus(6, longest=4), {"max_length": 4}


@pytest.fixture(scope="module")
def disk(tmp_path_factory):
    folder = tmp_path_factory.mktemp("disk")
    with contextlib.suppress(FileNotFoundError):
        subprocess.run(["mount", "-t", "tmpfs", "-o", "size=400m", "tmpfs", folder], capture_output=True, check=False)
    yield folder
    if folder.is_mount():
        subprocess.run(["umount", "--lazy", folder], check=True)


@pytest.fixture(scope="module")
def rig(disk, give_wordnet):
    give_wordnet(disk / "home")
    with Rig(disk / "home").running() as rig:
        yield rig


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    """Enough copies for three batches. They are counted once."""
    paths = [tmp_path_factory.mktemp("copies") / f"{number}.vrt" for number in range(3)]
    for path in paths:
        path.write_text(to_vertical(DOCUMENTS * 70), encoding="utf-8")
    return paths


@pytest.fixture(scope="module")
def site(rig, files):
    return SiteBuild(rig, files, OPTIONS)


def assert_whole(rig):
    assert_equals_oracle(by_key(rig.run("export", NAME)), Oracle(DOCUMENTS, **OPTIONS).net())
    assert rig.litter() == []


def survive(build, victims):
    nets = set()
    for stage in held_in(build, list(victims)):
        nets.add(build.rig.net_in_making())
        build.rig.kill(victims[stage], build.process)
    assert build.finish() == ""
    assert nets == {build.rig.published_net()}
    assert_whole(build.rig)


def test_a_command_goes_on_where_it_was_killed_and_outlives_the_database(rig, files):
    build = CommandBuild(rig, files, OPTIONS)
    survive(build, {"read": "command", "mine": "Postgres"})
    assert build.messages.startswith(f"Resuming the interrupted build of {NAME}, which had got to reading.")


def test_an_upload_outlives_the_server_and_its_workers(site):
    survive(site, {"read": "server", "publish": "workers"})


def test_a_cancelled_build_leaves_nothing(rig, site):
    old = rig.published_net()
    for _ in held_in(site, ["index"]):
        site.cancel()
    assert (site.finish(), rig.published_net(), rig.litter()) == ("cancelled", old, [])


def test_a_full_disk_fails_a_build_and_leaves_the_old_net(disk, rig, site):
    if not disk.is_mount():
        pytest.skip("no file system can be mounted here")
    if not rig.published_net():
        survive(site, {"read": "server"})
    old = rig.published_net()
    with contextlib.ExitStack() as stack:
        for _ in held_in(site, ["mine"]):
            stack.enter_context(rig.disk_filled())
        assert "full" in site.finish()
        assert "full" in site.upload().text
        assert rig.published_net() == old
        assert_whole(rig)
