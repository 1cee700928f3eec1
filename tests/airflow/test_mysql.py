"""The extras of Airflow's MySQL connections, on a MariaDB that offers TLS."""

import json
import shutil
import socket
import subprocess
import time
from contextlib import suppress
from urllib.parse import urlencode

import pytest
import sqlalchemy as sa

from planning.errors import SourceError
from planning.settings import Settings
from planning.sources import open_source
from tests.airflow import probes
from tests.airflow.cluster import free_port
from tests.conftest import absent
from tests.small_company import AS_OF


def certificate(path):
    key = "-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes"
    request = f"openssl req -x509 {key} -subj /CN=erp -out {path}.pem -keyout {path}.key"
    subprocess.run(request.split(), check=True, capture_output=True)
    return f"{path}.pem"


@pytest.fixture
def port(tmp_path):
    if not (shutil.which("mariadbd") and shutil.which("openssl")):
        absent("mariadbd or openssl is not installed")
    (tmp_path / "data/erp").mkdir(parents=True)
    port = free_port()
    options = (
        f"--no-defaults --user=root --datadir={tmp_path}/data --socket=socket --port={port} "
        "--bind-address=127.0.0.1 --skip-grant-tables --skip-innodb "
        "--default-storage-engine=MEMORY "
        f"--ssl-cert={certificate(tmp_path / 'erp')} "
        f"--ssl-key={tmp_path}/erp.key"
    )
    with subprocess.Popen(["mariadbd", *options.split()]) as server:
        while server.poll() is None:
            with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
                break
            time.sleep(0.1)
        yield port
        server.kill()


def test_tls_is_used_and_checked_as_the_extras_say(process, port, tmp_path):
    def cipher(**extras):
        uri = f"mysql://me@127.0.0.1:{port}/erp?{urlencode(extras)}"
        url = process.submit(probes.url_of, uri).result()
        with open_source(Settings(source=url), AS_OF) as source:
            assert source.read("items") is None
        with sa.create_engine(url, poolclass=sa.NullPool).connect() as connection:
            return connection.exec_driver_sql("SHOW STATUS LIKE 'Ssl_cipher'").one()[1]

    ours, other = {"ca": f"{tmp_path}/erp.pem"}, {"ca": certificate(tmp_path / "other")}
    assert cipher(ssl_mode="REQUIRED", cursor="dictcursor", local_infile="true", charset="utf8")
    assert cipher(ssl=json.dumps(ours))
    assert cipher(
        __extra__=json.dumps({"ssl": ours, "ssl_mode": "VERIFY_CA", "cursor": "sscursor"})
    )
    assert not cipher(ssl_mode="DISABLED")
    for extras, cause in [
        ({"ssl": json.dumps(other)}, "certificate verify failed"),
        ({"ssl": json.dumps(ours), "ssl_mode": "VERIFY_IDENTITY"}, "mismatch"),
    ]:
        with pytest.raises(SourceError, match=cause):
            cipher(**extras)
