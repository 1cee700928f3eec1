"""What can be checked of the image and the Compose file without an engine."""

import re
import tomllib
from urllib.parse import urlsplit

import pytest

from tests.conftest import ROOT, absent

DOCKER = ROOT / "docker"
DOCKERFILE = (DOCKER / "Dockerfile").read_text()
COMPOSE = (DOCKER / "compose.yaml").read_text()


@pytest.fixture(scope="module")
def services():
    try:
        import yaml
    except ImportError:
        absent("the airflow extra is not installed")
    return yaml.safe_load(COMPOSE)["services"]


def test_the_image_holds_all_that_the_wheel_is_built_from():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    wheel = project["tool"]["hatch"]["build"]["targets"]["wheel"]
    needed = {
        "pyproject.toml",
        "constraints.txt",
        "README.md",
        *wheel["packages"],
        *wheel["force-include"],
    }
    copied = {path for line in re.findall(r"COPY (.+) \S+", DOCKERFILE) for path in line.split()}
    let_in = set(re.findall(r"!(.+)", (DOCKER / "Dockerfile.dockerignore").read_text()))
    assert needed == copied == let_in
    assert "--constraint constraints.txt" in DOCKERFILE
    extras = re.search(r'pip install .*"\.\[(.+)\]"', DOCKERFILE)[1].split(",")
    assert "celery" in extras and set(extras) <= project["project"]["optional-dependencies"].keys()


def test_every_secret_is_required_and_has_no_value_in_the_example():
    example = re.findall(r"^(\w+)=$", (DOCKER / "env.example").read_text(), re.MULTILINE)
    assert set(re.findall(r"\$\{(\w+)", COMPOSE)) == set(example)
    assert set(re.findall(r"\$\{(\w+)\b(?!:\?)", COMPOSE)) == {"SOURCE_URL", "WAREHOUSE_PORT"}


def test_every_address_is_a_service_and_every_port_is_on_loopback(services):
    values = (re.sub(r"\$\{.*?\}", "x", v) for v in services["worker"]["environment"].values())
    hosts = {urlsplit(value).hostname for value in values if "://" in value}
    assert hosts == {"api-server", "postgres", "redis"} <= services.keys()
    ports = [port for service in services.values() for port in service.get("ports", [])]
    assert ports and all(port.startswith("127.0.0.1:") for port in ports)


def test_services_wait_only_for_what_can_happen(services):
    for service in services.values():
        for name, wait in service.get("depends_on", {}).items():
            healthy = wait["condition"] == "service_healthy"
            assert "healthcheck" in services[name] if healthy else services[name]["restart"] == "no"


def test_workers_share_their_snapshots_and_reports(services):
    worker = services["worker"]
    assert worker["deploy"]["replicas"] > 1 and "data:/data" in worker["volumes"]
    for variable in ("PLANNING_SNAPSHOTS", "PLANNING_REPORTS"):
        assert worker["environment"][variable].startswith("/data/")


def test_a_newcomer_gets_a_plan_and_can_open_it(services):
    variables = services["worker"]["environment"]
    assert variables["AIRFLOW__CORE__DAGS_ARE_PAUSED_AT_CREATION"] == "false"
    assert {"PLANNING_SOURCE", "PLANNING_WAREHOUSE"} <= variables.keys()
    assert variables["PLANNING_REPORTS"] in services["reports"]["command"]
