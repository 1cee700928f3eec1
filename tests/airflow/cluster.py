"""A real Airflow on loopback: API server, scheduler, Redis and two Celery workers."""

import json
import socket
import subprocess
import sys
import time
from contextlib import suppress
from urllib.request import ProxyHandler, Request, build_opener

import psutil

from tests.conftest import ROOT
from tests.warehouse.plans import sql

PATIENCE_SECONDS = 900


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


class Cluster:
    def __init__(self, environment, database, folder):
        self.database, self.folder, self.processes = database, folder, {}
        self.api_port, self.redis_port = free_port(), free_port()
        self.api = f"http://127.0.0.1:{self.api_port}"
        self.environment = environment | {
            "AIRFLOW_HOME": str(folder),
            "AIRFLOW__DATABASE__SQL_ALCHEMY_CONN": database,
            "AIRFLOW__API__BASE_URL": self.api,
            "AIRFLOW__CORE__EXECUTOR": "CeleryExecutor",
            "AIRFLOW__CORE__PARALLELISM": "3",
            "AIRFLOW__CORE__SIMPLE_AUTH_MANAGER_ALL_ADMINS": "true",
            "AIRFLOW__CELERY__BROKER_URL": f"redis://127.0.0.1:{self.redis_port}/0",
            "AIRFLOW__CELERY__RESULT_BACKEND": f"db+{database}",
            "AIRFLOW__CELERY__SYNC_PARALLELISM": "1",
            "AIRFLOW__CELERY__OPERATION_TIMEOUT": "60",
            "AIRFLOW__SCHEDULER__USE_JOB_SCHEDULE": "false",
            "AIRFLOW__SCHEDULER__TASK_INSTANCE_HEARTBEAT_TIMEOUT": "40",
            "AIRFLOW__SCHEDULER__TASK_QUEUED_TIMEOUT": "90",
            "AIRFLOW__SCHEDULER__TASK_QUEUED_TIMEOUT_CHECK_INTERVAL": "10",
            "no_proxy": "127.0.0.1",
        }

    def start(self):
        """The DAGs are parsed once, which spares the test a DAG processor."""
        self.spawn("redis", f"redis-server --bind 127.0.0.1 --port {self.redis_port}".split())
        for command in ("db migrate", "dags reserialize"):
            subprocess.run(["airflow", *command.split()], env=self.environment, check=True)
        self.spawn("api", f"airflow api-server --host 127.0.0.1 --port {self.api_port}".split())
        self.spawn("scheduler", ["airflow", "scheduler", "--skip-serve-logs"])
        for name in ("first", "second"):
            options = f"celery worker -c 2 -H {name}@%h --skip-serve-logs --without-mingle".split()
            pid = ["--pid", str(self.folder / f"{name}.pid")]
            self.spawn(
                name, [sys.executable, str(ROOT / "tests/airflow/worker.py"), *options, *pid]
            )
        self.wait_for("the API server", self._answers)

    def stop(self):
        for process in list(self.processes.values()):
            self.kill(process.pid)

    def kill(self, pid):
        """End one of our services and all its children at once, as a power cut would."""
        [name] = [name for name, process in self.processes.items() if process.pid == pid]
        process = self.processes.pop(name)
        with suppress(psutil.NoSuchProcess):
            service = psutil.Process(pid)
            service.suspend()
            for member in [*service.children(recursive=True), service]:
                with suppress(psutil.NoSuchProcess):
                    member.kill()
        process.wait()

    def call(self, method, path, **body):
        token = self._request("GET", "/auth/token")["access_token"]
        headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
        return self._request(method, f"/api/v2{path}", json.dumps(body).encode(), headers)

    def query(self, statement):
        return sql(self.database, statement)

    def wait_for(self, what, has_happened):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not has_happened():
            stopped = [
                name for name, process in self.processes.items() if process.poll() is not None
            ]
            failed = self.query("SELECT run_id, task_id FROM task_instance WHERE state = 'failed'")
            trouble = stopped or failed or (time.monotonic() > deadline and "time ran out")
            assert not trouble, f"Waiting for {what}: {trouble}. The logs are in {self.folder}."
            time.sleep(1)

    def spawn(self, name, command, environment=None):
        with (self.folder / f"{name}.log").open("w") as log:
            self.processes[name] = subprocess.Popen(
                command,
                env=environment or self.environment,
                cwd=self.folder,
                stdout=log,
                stderr=log,
            )

    def _answers(self):
        with suppress(OSError):
            return self._request("GET", "/api/v2/version")

    def _request(self, method, path, body=None, headers=()):
        request = Request(self.api + path, body, dict(headers), method=method)
        with build_opener(ProxyHandler({})).open(request, timeout=120) as response:
            return json.load(response)
