"""The image's install step and Compose's services, run as those files give them, with no engine.

Run by `make test-compose`. Containers' paths become folders and their hosts loopback ports.
PostgreSQL is the tests' own server, and Redis is this machine's `redis-server`.
"""

import base64
import os
import re
import secrets
import shlex
import shutil
import subprocess
import sys
from contextlib import ExitStack, suppress
from urllib.request import ProxyHandler, build_opener

import yaml

from planning.cli import app
from tests.airflow.cluster import Cluster, free_port
from tests.airflow.test_docker import COMPOSE, DOCKERFILE
from tests.conftest import POSTGRES, ROOT, scratch_database
from tests.warehouse.plans import sql

LOOPBACK_ONLY = {
    "api-server": ["--host", "127.0.0.1", "--port", "8080"],
    "scheduler": ["--skip-serve-logs"],
    "worker": ["--skip-serve-logs"],
    "reports": ["--bind", "127.0.0.1"],
}
"""Outside a container, these would listen on every interface."""


def build(root):
    """Follow the Dockerfile's COPY, `pip install` and ENV, and return the image's variables."""
    steps, checkout = DOCKERFILE.replace("\\\n", " "), root / "opt/planning"
    checkout.mkdir(parents=True)
    for line in re.findall(r"(?m)^COPY (.+) \S+", steps):
        for name in line.split():
            if (ROOT / name).is_dir():
                shutil.copytree(ROOT / name, checkout / name, ignore=lambda *_: ["__pycache__"])
            else:
                shutil.copy(ROOT / name, checkout)
    subprocess.run([sys.executable, "-m", "venv", root / "python"], check=True)
    variables = {k: v for k, v in os.environ.items() if not k.startswith(("AIRFLOW", "PLANNING"))}
    variables |= {"PATH": f"{root / 'python/bin'}{os.pathsep}{os.environ['PATH']}"}
    variables.pop("PYTHONPATH", None)
    install = shlex.split(re.search(r"RUN (pip install .*?) &&", steps)[1])
    subprocess.run(install, cwd=checkout, env=variables, check=True)
    for folder in re.search(r"--owner airflow (.+)", steps)[1].split():
        (root / folder[1:]).mkdir(parents=True)
    return variables, dict(re.findall(r"(\w+)=(\S+)", re.search(r"(?m)^ENV (.+)", steps)[1]))


def fetch(port, path):
    with suppress(OSError):
        return build_opener(ProxyHandler({})).open(f"http://127.0.0.1:{port}/{path}").read()


def test_a_newcomer_gets_a_plan_and_can_open_it(tmp_path):
    inherited, image = build(tmp_path)
    demo = ["demo", "--items", "30", "--sites", "8", "--out", str(tmp_path / "config")]
    app([*demo, "--warehouse", f"sqlite:///{tmp_path}/unused.db"], standalone_mode=False)
    filled_in = {
        "CONFIG_FOLDER": str(tmp_path / "config"),
        "POSTGRES_PASSWORD": "unused",
        "SECRET_KEY": secrets.token_hex(32),
        "FERNET_KEY": base64.urlsafe_b64encode(secrets.token_bytes(32)).decode(),
    }
    text = re.sub(r"\$\{(\w+):[?-](.*?)\}", lambda name: filled_in.get(name[1], name[2]), COMPOSE)
    services = yaml.safe_load(text)["services"]

    with ExitStack() as stack:
        metadata, warehouse = (stack.enter_context(scratch_database(POSTGRES)) for _ in range(2))
        stack.callback((cluster := Cluster({}, metadata, tmp_path)).stop)
        pages = free_port()
        moves = {
            r"postgresql\+psycopg://planning:unused@postgres/airflow": metadata,
            "postgresql://planning:unused@postgres/warehouse": warehouse,
            "redis:6379": f"127.0.0.1:{cluster.redis_port}",
            "api-server:": "127.0.0.1:",
            r"\b8080\b": str(cluster.api_port),
            r"\b8081\b": str(pages),
            "^(?=/(config|data|home|opt))": str(tmp_path),
        }

        def moved(value):
            for pattern, replacement in moves.items():
                value = re.sub(pattern, replacement, value or "")
            return value

        def call(name, command=None):
            """The arguments of a process in this service's container."""
            given = image | services[name].get("environment", {})
            command = command or [*services[name]["command"], *LOOPBACK_ONLY.get(name, ())]
            variables = inherited | {key: moved(value) for key, value in given.items()}
            variables["no_proxy"] = "127.0.0.1"
            return {"args": list(map(moved, command)), "env": variables, "cwd": tmp_path / "home"}

        cluster.spawn("redis", f"redis-server --bind 127.0.0.1 --port {cluster.redis_port}".split())
        subprocess.run(**call("migrate"), check=True)
        for name in sorted(services.keys() - {"postgres", "redis", "migrate"}):
            process = call(name)
            cluster.spawn(name, process["args"], process["env"])
            if check := services[name].get("healthcheck"):
                probe = call(name, check["test"][1:]) | {"capture_output": True}
                cluster.wait_for(name, lambda probe=probe: not subprocess.run(**probe).returncode)

        cluster.wait_for("the workbook", lambda: fetch(pages, "plan.xlsx"))
        [(run_id,)] = sql(warehouse, "SELECT run_id FROM plans")
        assert run_id.encode() in fetch(pages, "report.html")
        [(item,)] = sql(warehouse, "SELECT min(item_id) FROM current_reorder_points")
        for command in (["check"], ["explain", item]):
            subprocess.run(**call("worker", ["planning", *command]), check=True)
        assert "admin" in (tmp_path / "data/airflow-passwords.json").read_text()
