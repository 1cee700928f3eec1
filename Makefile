PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/uv pip install --quiet --compile-bytecode
OLDEST_TESTS := tests/cli tests/quality tests/release tests/settings tests/sources/databases \
	tests/sources/files tests/warehouse tests/airflow/test_wiring.py tests/faults/test_source.py

.PHONY: setup demo test test-odoo test-compose test-oldest fuzz lint airflow docs prior peers constraints

setup: .venv/.everything

demo: .venv/.product
	$(BIN)/planning demo

test: lint .venv-tryton/installed
	$(BIN)/pytest --numprocesses 2 --dist loadfile

# Needs PostgreSQL, and apt-get to fetch Odoo with.
test-odoo: .venv/.everything .venv-odoo/installed
	$(BIN)/pytest tests/sources/erps/odoo/real_odoo.py

# Needs PostgreSQL and redis-server, and no Docker.
test-compose: .venv/.everything
	$(BIN)/pytest tests/airflow/real_compose.py

# The oldest version of each dependency that pyproject.toml allows. Airflow 3.2.0 does not run
# on the newest FastAPI and Cadwyn, so those two are as pinned.
test-oldest: .venv/.everything
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python .venv-oldest
	$(INSTALL) --python .venv-oldest/bin/python --resolution lowest-direct --editable '.[airflow,mysql]'
	$(INSTALL) --python .venv-oldest/bin/python pytest $$(grep -E '^(fastapi|cadwyn)==' constraints.txt)
	NUMBA_CACHE_DIR=.venv-oldest/numba .venv-oldest/bin/pytest $(OLDEST_TESTS)

# The limit, of 8 GiB, is for what many inputs leave behind. Each has a smaller one.
fuzz: .venv/.everything
	ulimit -d 8388608; FUZZ_SCALE=60 $(BIN)/pytest tests/fuzz

lint: .venv/.everything
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

airflow: .venv/.everything
	bash docker/local-airflow.sh

docs: .venv/.product
	$(BIN)/python -m planning.cli.manual docs

prior: .venv/.product
	$(BIN)/python -m planning.forecasting.probabilistic.pretraining

# statsforecast, which the benchmarks compare with, needs an older pandas.
peers: $(BIN)/uv
	$(PYTHON) -m venv .venv-peers
	$(INSTALL) --python .venv-peers/bin/python statsforecast==2.1.1 pyarrow

constraints: $(BIN)/uv
	$(BIN)/uv pip compile --quiet --upgrade --all-extras --no-annotate --no-header \
		pyproject.toml --output-file constraints.txt

.venv-odoo/installed: tests/sources/erps/odoo/requirements.txt | $(BIN)/uv
	bash tests/sources/erps/odoo/install.sh .venv-odoo $(BIN)/uv

.venv-tryton/installed: tests/sources/erps/tryton/requirements.txt | $(BIN)/uv
	$(BIN)/uv venv --quiet --allow-existing --python $(BIN)/python .venv-tryton
	$(INSTALL) --python .venv-tryton/bin/python --requirement $<
	touch $@

$(BIN)/uv:
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check uv

.venv/.product: pyproject.toml constraints.txt | $(BIN)/uv
	$(INSTALL) --python $(BIN)/python --constraint constraints.txt --editable .
	touch $@

.venv/.everything: pyproject.toml constraints.txt | $(BIN)/uv
	$(INSTALL) --python $(BIN)/python --constraint constraints.txt --editable '.[dev]'
	touch $@ .venv/.product
