PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/uv pip install --quiet --compile-bytecode

.PHONY: setup demo test test-odoo lint airflow docs prior peers constraints

setup: .venv/.everything

demo: .venv/.product
	$(BIN)/planning demo

test: lint .venv-tryton/installed
	$(BIN)/pytest --numprocesses 2 --dist loadfile

# Needs PostgreSQL, and apt-get to fetch Odoo with.
test-odoo: .venv/.everything .venv-odoo/installed
	$(BIN)/pytest tests/sources/erps/odoo/real_odoo.py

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
