# Every target sets up what it needs in .venv.
PYTHON ?= python3
TEXT ?= Flickan öppnade dörren med en nyckel.
export TEXT
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: parse test lint

parse: .venv/has-ucp
	@$(BIN)/ucp parse --grammar swedish "$$TEXT"

test: .venv/has-test
	$(BIN)/python -m pytest -q -n 2

lint: .venv/has-test .venv/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/has-ucp: pyproject.toml | $(BIN)/python
	$(PIP) --editable .
	@touch $@

.venv/has-%: pyproject.toml | $(BIN)/python
	$(PIP) --editable ".[$*]"
	@touch $@
