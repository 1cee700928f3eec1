import os
import subprocess
import sys
import zipfile

from hatchling.builders.wheel import WheelBuilder

from tests.conftest import ROOT


def test_the_wheel_holds_all_that_a_user_needs(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
    for folder, shipped in [("planning", "."), *((f, f"bundled/{f}") for f in ("dags", "sql"))]:
        for path in (ROOT / folder).rglob("*.*"):
            if "__pycache__" not in path.parts:
                assert (
                    tmp_path / "site/planning" / shipped / path.relative_to(ROOT / folder)
                ).exists()

    script = (
        "from planning.settings.bundle import bundled; print(*bundled('expectations').iterdir())"
    )
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    listed = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, env=environment)
    assert str(tmp_path / "site/planning/bundled/expectations/demand.json") in listed.decode()
