import pytest

from planning.settings import Settings


@pytest.fixture
def settings(tmp_path):
    """Reads `tmp_path / "exports"`, which the test fills."""
    return Settings(
        source=str(tmp_path / "exports"),
        warehouse=f"sqlite:///{tmp_path / 'plans.db'}",
        snapshots=str(tmp_path / "snapshots"),
    )
