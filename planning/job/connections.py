"""Airflow's connections: whether ours are defined, and what they mean as URLs."""

import json
import os
from typing import Any

from airflow.sdk import Connection, Variable
from airflow.sdk.exceptions import AirflowNotFoundException

from planning.errors import SettingsError
from planning.text.urls import redact, sqlite_url

CONNECTIONS = {"source": "planning_source", "warehouse": "planning_warehouse"}
"""The Airflow connections that, where they exist, take the place of these settings."""

SEEN = "planning_connections"
"""The Airflow variable that lists the settings for which earlier runs found a connection."""

DRIVERS = {"postgres": "postgresql+psycopg", "mysql": "mysql+pymysql", "mssql": "mssql+pymssql"}
"""SQLAlchemy's names for Airflow's connection types. Any other type is passed on as it is."""

_FOR_HOOKS = {"client", "cursor", "iam", "local_infile", "redshift", "sqlalchemy_scheme"}
"""Extras that choose how Airflow's own hooks work, and that no driver takes."""
_TLS_MODES = {
    "DISABLED": {"ssl_disabled": "true"},
    "PREFERRED": {},
    "REQUIRED": {"ssl_check_hostname": "false"},
    "VERIFY_CA": {"ssl_check_hostname": "false"},
    "VERIFY_IDENTITY": {"ssl_check_hostname": "true"},
}
"""MySQL's `ssl_mode` in PyMySQL's terms. It insists on TLS once given any option for it, and
checks the certificate once given an authority."""


def defined_connections() -> list[str]:
    """The settings that have a connection. Asked once a run; raises if there is any doubt.

    Airflow reports a look-up that failed as a connection that is not there. The task must then be
    tried again, and not turn to another database.
    """
    found = [setting for setting, conn_id in CONNECTIONS.items() if _is_defined(conn_id)]
    seen = Variable.get(SEEN, default="").split()
    for setting in set(seen).intersection(CONNECTIONS).difference(found):
        if not os.environ.get(f"PLANNING_{setting.upper()}"):
            raise ConnectionError(
                f"Airflow does not find the connection {CONNECTIONS[setting]}, which earlier runs "
                f"used. If you removed it, delete the Airflow variable {SEEN} too."
            )
    if set(found) - set(seen):
        description = "The settings for which planning has found an Airflow connection."
        Variable.set(SEEN, " ".join(sorted({*seen, *found})), description)
    return found


def _is_defined(conn_id: str) -> bool:
    try:
        return bool(Connection.get(conn_id))
    except AirflowNotFoundException:
        from airflow.sdk.execution_time.supervisor import ensure_secrets_backend_loaded

    for backend in ensure_secrets_backend_loaded():
        try:
            if backend.get_connection(conn_id=conn_id):
                return True
        except Exception as error:
            raise ConnectionError(
                f"{type(backend).__name__} could not say whether the connection {conn_id} exists: "
                f"{type(error).__name__}: {redact(error)}"
            ) from None
    return False


def url_of(connection: Connection) -> str:
    """The connection as a SQLAlchemy URL, read as Airflow's provider for its type reads it."""
    from sqlalchemy import URL

    if connection.conn_type == "sqlite":  # In `sqlite:///data/x.db`, the host is empty.
        path = "/".join([connection.host or "", *filter(None, [connection.schema])])
        return sqlite_url(path[1:] if path.startswith("//") else path)
    options = _options(connection)
    return URL.create(
        DRIVERS.get(connection.conn_type, connection.conn_type),
        username=connection.login or None,
        password=connection.password or None,
        host=connection.host or None,
        port=connection.port,
        database=connection.schema or None,
        query={name: str(value) for name, value in options.items() if value is not None},
    ).render_as_string(hide_password=False)


def _options(connection: Connection) -> dict[str, Any]:
    extras, name = dict(connection.extra_dejson), connection.conn_id
    if str(extras.get("iam")).lower() == "true":
        raise SettingsError(f"Connection {name}: IAM tokens are not supported. Give it a password.")
    extras |= _table(extras.pop("sqlalchemy_query", None), name)
    if connection.conn_type == "mysql":
        tls = _table(extras.pop("ssl", None), name)
        extras |= {f"ssl_{key}": value for key, value in tls.items()}
        mode = str(extras.pop("ssl_mode", "REQUIRED" if tls else "PREFERRED")).upper()
        if mode not in _TLS_MODES or (mode.startswith("VERIFY") and "ssl_ca" not in extras):
            raise SettingsError(
                f"Connection {name}: ssl_mode is one of {', '.join(_TLS_MODES)}, and to verify "
                "needs `ca` in the extra `ssl`."
            )
        extras = _TLS_MODES[mode] | extras
    return {key: value for key, value in extras.items() if key not in _FOR_HOOKS}


def _table(extra: Any, conn_id: str) -> dict[str, Any]:
    """In a connection's URI, a nested extra is JSON text."""
    try:
        return dict((json.loads(extra) if extra and isinstance(extra, str) else extra) or {})
    except (ValueError, TypeError):
        raise SettingsError(
            f"Connection {conn_id}: the extras `ssl` and `sqlalchemy_query` are JSON objects."
        ) from None
