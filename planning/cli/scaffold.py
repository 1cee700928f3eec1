"""What `planning init` writes."""

from pathlib import Path

from planning.cli.manual import settings_template
from planning.errors import SettingsError, unknown_name
from planning.settings.bundle import bundled

_NOT_ERPS = {"extract", "views"}


def scaffold(folder: Path, erp: str | None) -> tuple[list[Path], list[Path]]:
    """Write the starting files, but over none. Returns those written and those left alone."""
    erps = {path.name for path in bundled("sql").iterdir() if path.is_dir()} - _NOT_ERPS
    if erp is not None and erp not in erps:
        raise SettingsError(unknown_name("ERP", erp, erps))
    chosen = {"source": "exports/", "queries": "sql/extract", "expectations": "expectations"}
    chosen |= {
        "purchasing.service_measure": "line_fill_rate",
        "purchasing.service_scope": "portfolio",
    }
    files = {folder / "planning.toml": settings_template(chosen).encode()}
    for origin, pattern, target in (
        (bundled("sql") / "extract", "*.sql", "sql/extract"),
        (bundled("sql") / (erp or "extract"), "*.sql", "sql/extract"),
        (bundled("expectations"), "*.json", "expectations"),
        (bundled("dags"), "*.py", "dags"),
    ):
        files |= {folder / target / path.name: path.read_bytes() for path in origin.glob(pattern)}

    kept = [path for path in files if path.exists()]
    written = [path for path in files if path not in kept]
    for path in written:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(files[path])
    if erp is None:
        (folder / "exports").mkdir(exist_ok=True)
    return written, kept
