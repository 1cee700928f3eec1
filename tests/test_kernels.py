import shutil
import subprocess
import sys
from pathlib import Path

from planning import kernels

PACKAGE = Path(kernels.__file__).parent
SOURCES = {
    "__init__": "",
    "units": "FACTOR = 1.0\n",
    "other": "",
    "inner": "from planning.kernels import kernel\nfrom planning.units import FACTOR\n"
    "@kernel\ndef inner(x):\n    return FACTOR * x\n",
    "outer": "from planning.kernels import kernel\nfrom planning.inner import inner\n"
    "@kernel\ndef outer(x):\n    return inner(x)\n",
}
CALL = "from planning.outer import outer; print(outer(2.0), len(outer.stats.cache_hits))"


def test_an_upgrade_of_another_file_reaches_a_cached_kernel(tmp_path):
    (package := tmp_path / "planning").mkdir()
    shutil.copy(kernels.__file__, package)

    def called_after(**sources):
        for name, text in sources.items():
            (package / f"{name}.py").write_text(text)
        return subprocess.check_output([sys.executable, "-Bc", CALL], cwd=tmp_path, text=True)

    assert called_after(**SOURCES).split() == ["2.0", "0"]
    assert called_after(other="UNUSED = 1\n").split() == ["2.0", "1"]
    assert called_after(units="FACTOR = 100.0\n").split() == ["200.0", "0"]


def test_no_module_compiles_in_a_way_of_its_own():
    users = [path.name for path in PACKAGE.rglob("*.py") if b"njit" in path.read_bytes()]
    assert users == ["kernels.py"]
