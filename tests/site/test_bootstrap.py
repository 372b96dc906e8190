"""`./run`, on a small checkout whose only package is a wheel made here. No index is asked."""

import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from stringnet.site import bootstrap

CHECKOUT = Path(__file__).parents[2]


def make_wheel(folder, version):
    with zipfile.ZipFile(folder / f"pinned-{version}-py3-none-any.whl", "w") as wheel:
        wheel.writestr("pinned.py", f"VERSION = {version}")
        info = f"pinned-{version}.dist-info"
        wheel.writestr(f"{info}/METADATA", f"Metadata-Version: 2.1\nName: pinned\nVersion: {version}\n")
        wheel.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n")
        wheel.writestr(f"{info}/RECORD", "")


@pytest.mark.skipif(sys.platform == "win32", reason="runs the shell script")
def test_run_installs_only_when_it_must(tmp_path):
    checkout, wheels = tmp_path / "a checkout", tmp_path / "wheels"
    (checkout / "stringnet" / "site").mkdir(parents=True)
    wheels.mkdir()
    for name in ("run", "stringnet/site/bootstrap.py"):
        shutil.copy(CHECKOUT / name, checkout / name)
    (checkout / "stringnet" / "__main__.py").write_text("import pinned, sys; print(pinned.VERSION, sys.argv[1:])")
    variables = {
        "PATH": os.environ["PATH"],
        "STRINGNET_PYTHON": sys.executable,
        "PIP_CONFIG_FILE": os.devnull,
        "PIP_NO_INDEX": "1",
        "PIP_FIND_LINKS": str(wheels),
    }

    def run(*arguments):
        result = subprocess.run([checkout / "run", *arguments], env=variables, capture_output=True, text=True)
        return result.stdout, "Installing" in result.stderr

    def pin(version):
        make_wheel(wheels, version)
        (checkout / "requirements.txt").write_text(f"pinned=={version}\n")

    pin(1)
    assert run() == ("1 ['demo']\n", True)

    checkout = checkout.rename(tmp_path / "moved")
    assert run("search", "an eye") == ("1 ['search', 'an eye']\n", False)

    pin(2)
    (checkout / ".venv" / "install.unfinished").touch()
    litter = checkout / ".venv" / "lib" / "half-installed"
    litter.touch()
    assert run("list") == ("2 ['list']\n", True)
    assert not litter.exists()


def test_uv_gets_the_index_and_certificates_of_pip():
    listing = """\
:env:.cert='/from environment.pem'
global.cert='/from file.pem'
global.index-url='https://index.example/simple?a=b'
download.index-url='https://other.example'
install.find-links='\\n/one\\n/two'
"""
    assert bootstrap.uv_variables(bootstrap.pip_options(listing)) == {
        "SSL_CERT_FILE": "/from environment.pem",
        "UV_INDEX_URL": "https://index.example/simple?a=b",
        "UV_FIND_LINKS": "/one,/two",
        "UV_INDEX_STRATEGY": "unsafe-best-match",
    }
