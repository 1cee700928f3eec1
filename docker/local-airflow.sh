#!/usr/bin/env bash
# A local Airflow with our DAGs and the demo company, on loopback only. Ctrl-C stops it.
# `airflow standalone` is not used, because its log servers listen on every interface.
set -euo pipefail
cd "$(dirname "$0")/.."

port=${PORT:-8080}
export PATH="$PWD/.venv/bin:$PATH"
export AIRFLOW_HOME=${AIRFLOW_HOME:-$PWD/.airflow}
export AIRFLOW__CORE__DAGS_FOLDER=$PWD/dags
export AIRFLOW__CORE__LOAD_EXAMPLES=false
export AIRFLOW__CORE__PARALLELISM=2
export AIRFLOW__CORE__DAGS_ARE_PAUSED_AT_CREATION=false
export AIRFLOW__API__BASE_URL=http://127.0.0.1:$port

if [[ -z ${PLANNING_CONFIG:-} ]]; then
    export PLANNING_CONFIG=$AIRFLOW_HOME/demo/planning.toml
    PLANNING_CONFIG='' planning demo --out "$AIRFLOW_HOME/demo" >/dev/null
fi

mkdir -p "$AIRFLOW_HOME"
passwords=$AIRFLOW_HOME/simple_auth_manager_passwords.json.generated
if [[ ! -s $passwords ]]; then
    (umask 077 && python -c 'import json, secrets; print(json.dumps({"admin": secrets.token_urlsafe(12)}))' >"$passwords")
fi

echo "Starting Airflow; its logs are in $AIRFLOW_HOME."
airflow db migrate >"$AIRFLOW_HOME/migrate.log" 2>&1 || { cat "$AIRFLOW_HOME/migrate.log"; exit 1; }

services=()
start() {
    airflow "$@" >"$AIRFLOW_HOME/$1.log" 2>&1 &
    services+=($!)
}
all_alive() {
    for pid in "${services[@]}"; do kill -0 "$pid" 2>/dev/null || return 1; done
}
trap 'kill "${services[@]}" 2>/dev/null || true; wait' EXIT
trap 'exit 0' INT TERM

start api-server --host 127.0.0.1 --port "$port"
until grep -q "Uvicorn running" "$AIRFLOW_HOME/api-server.log" 2>/dev/null; do
    all_alive || { tail "$AIRFLOW_HOME/api-server.log"; exit 1; }
    sleep 1
done
start dag-processor
start scheduler --skip-serve-logs

echo "Airflow is at $AIRFLOW__API__BASE_URL. Log in as admin; the password is in"
echo "$passwords"
while all_alive; do sleep 1; done
echo "A part of Airflow has stopped: see its log in $AIRFLOW_HOME." >&2
exit 1
