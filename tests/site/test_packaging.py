import ast
import os
import subprocess
import sys
import tomllib
import zipfile
from importlib.metadata import packages_distributions
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

CHECKOUT = Path(__file__).parents[2]


def pins(name):
    lines = (CHECKOUT / name).read_text().splitlines()
    requirements = [Requirement(line) for line in lines if not line.startswith("#")]
    return {
        canonicalize_name(requirement.name): str(requirement.specifier).removeprefix("==")
        for requirement in requirements
        if requirement.marker is None or requirement.marker.evaluate()
    }


def test_the_pins_satisfy_the_declared_dependencies():
    project = tomllib.loads((CHECKOUT / "pyproject.toml").read_text())
    running, developing = pins("requirements.txt"), pins("requirements-dev.txt")
    for declared, pinned in [
        (project["project"]["dependencies"], running),
        (project["dependency-groups"]["dev"], developing),
    ]:
        for requirement in map(Requirement, declared):
            if requirement.marker is None or requirement.marker.evaluate():
                assert pinned[canonicalize_name(requirement.name)] in requirement.specifier
    assert all(developing.get(name, version) == version for name, version in running.items())


def test_whatever_the_source_imports_is_pinned():
    nodes = [
        node
        for path in [*CHECKOUT.glob("stringnet/**/*.py"), *CHECKOUT.glob("navigator/**/*.py")]
        for node in ast.walk(ast.parse(path.read_bytes()))
    ]
    modules = {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    modules |= {node.module for node in nodes if isinstance(node, ast.ImportFrom) and not node.level}
    foreign = {name.partition(".")[0] for name in modules} - {*sys.stdlib_module_names, "stringnet", "navigator"}
    providers, pinned = packages_distributions(), pins("requirements.txt").keys()
    assert "django" in foreign
    assert [name for name in foreign if not pinned & map(canonicalize_name, providers.get(name, []))] == []


def test_the_wheel_holds_every_file_and_finds_its_pages_and_styles(tmp_path):
    (path,) = WheelBuilder(str(CHECKOUT)).build(directory=str(tmp_path), versions=["standard"])
    installed = tmp_path / "installed"
    with zipfile.ZipFile(path) as wheel:
        wheel.extractall(installed)
    places = {"stringnet": "", "navigator": "", **dict.fromkeys(("templates", "static", "extension"), "stringnet")}
    missing = [
        file
        for folder, place in places.items()
        for file in (CHECKOUT / folder).rglob("*")
        if file.is_file() and "__pycache__" not in file.parts and not file.name.startswith(".")
        if not (installed / place / file.relative_to(CHECKOUT)).is_file()
    ]
    assert missing == []

    code = "from stringnet.site.settings import *; print(*TEMPLATES[0]['DIRS'], *STATICFILES_DIRS, sep='\\n')"
    variables = {**os.environ, "PYTHONPATH": str(installed)}
    folders = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, env=variables, text=True)
    assert folders.splitlines() == [str(installed / "stringnet" / name) for name in ("templates", "static")]
