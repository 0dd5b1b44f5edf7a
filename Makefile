# Every target sets up what it needs in .venv.
PYTHON ?= python3
TEXT ?= Flickan öppnade dörren med en nyckel.
export TEXT
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
COMPILED_TESTS := engine operators stages/cuparse stages/text textio/inputs tools/importing \
    grammars/test_swedish_ranked.py workbench/test_explanation.py workbench/test_session.py \
    workbench/authoring/test_forms.py frontends/web/test_calls.py tools/mending/test_mending.py

.PHONY: parse manual test lint test-compiled test-lowest

parse: .venv/has-ucp
	@$(BIN)/ucp parse --grammar swedish "$$TEXT"

test: .venv/has-test
	$(BIN)/python -m pytest -q -n 2

# A site with search, in build/manual. A broken link is an error.
manual: .venv/has-manual
	$(BIN)/python -m mkdocs build --strict --quiet

lint: .venv/has-test .venv/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The tests of the modules that a wheel has compiled, run on a built wheel from outside the checkout.
# It is built in an empty environment, as a new user's is.
test-compiled: .venv/has-test
	rm -rf .venv/wheel .venv/empty
	$(PYTHON) -m venv .venv/empty
	UCP_COMPILE=quick $(subst $(BIN),.venv/empty/bin,$(PIP)) --no-deps --target .venv/wheel .
	cd .venv/wheel && ../bin/python -c "import ucp.engine.chart.chart as chart; assert not chart.__file__.endswith('.py')"
	cd .venv/wheel && ../bin/python -m pytest -q -n 2 $(addprefix $(CURDIR)/tests/,$(COMPILED_TESTS))

# The tests, or those in TESTS, with the lowest versions that pyproject.toml allows for the package and its extras.
test-lowest:
	$(PYTHON) -m venv --clear .venv/lowest
	sed -n '/^dependencies/,/^train/p' pyproject.toml | grep -oE '[a-z_-]+(\[[a-z]+\])?>=[0-9.]+' \
	    | sed -E 's/\[.*\]//; s/>=/==/' > .venv/lowest/constraints.txt
	$(subst $(BIN),.venv/lowest/bin,$(PIP)) --constraint .venv/lowest/constraints.txt --editable ".[test]"
	.venv/lowest/bin/python -m pytest -q $(TESTS)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/has-ucp: pyproject.toml | $(BIN)/python
	$(PIP) --editable .
	@touch $@

.venv/has-%: pyproject.toml | $(BIN)/python
	$(PIP) --editable ".[$*]"
	@touch $@
