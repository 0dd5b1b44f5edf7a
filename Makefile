# Every target sets up what it needs in .venv.
PYTHON ?= python3
TEXT ?= Flickan öppnade dörren med en nyckel.
export TEXT
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
COMPILED_TESTS := engine operators stages/cuparse stages/text textio/inputs tools/importing \
    grammars/test_swedish_ranked.py workbench/test_explanation.py workbench/test_session.py \
    textio/formats/test_conllu.py frontends/web/test_calls.py tools/mending/test_mending.py \
    workbench/authoring/test_forms.py::test_stems_and_prefixes_from_other_articles
PACKAGED := ucp formalism grammars dictionaries docs licenses LICENSE README.md pyproject.toml setup.py
CACHED := UCP_CACHE="$(CURDIR)/.venv/cache"

.PHONY: parse manual test lint quick-wheel test-compiled test-lowest

parse: .venv/has-words
	@$(BIN)/ucp parse --grammar swedish "$$TEXT"

test: .venv/has-test
	$(CACHED) $(BIN)/python -m pytest -q -n 2 --dist worksteal

# A site with search, in build/manual. A broken link is an error.
manual: .venv/has-manual
	$(BIN)/python -m mkdocs build --strict

lint: .venv/has-test .venv/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# An unoptimised wheel, built in an empty environment as a new user's is. It is built from a copy, so that this can
# run beside the other targets.
quick-wheel: | $(BIN)/python
	rm -rf .venv/wheel .venv/source
	mkdir .venv/source
	cp -R $(PACKAGED) .venv/source
	$(PYTHON) -m venv --clear .venv/empty
	UCP_COMPILE=quick UCP_PREPARE=no $(subst $(BIN),.venv/empty/bin,$(PIP)) --no-deps --target .venv/wheel .venv/source

# The tests of the modules that a wheel has compiled, run on that wheel from outside the checkout.
test-compiled: quick-wheel .venv/has-test
	cd .venv/wheel && ../bin/python -c "import ucp.engine.chart.chart as chart; assert not chart.__file__.endswith('.py')"
	cd .venv/wheel && $(CACHED) ../bin/python -m pytest -q -n 2 --dist worksteal $(addprefix $(CURDIR)/tests/,$(COMPILED_TESTS))

# The tests, or those in TESTS, with the lowest versions that pyproject.toml allows for the package and its extras.
test-lowest:
	$(PYTHON) -m venv --clear .venv/lowest
	sed -n '/^dependencies/,/^train/p' pyproject.toml | grep -oE '[a-z_-]+(\[[a-z]+\])?>=[0-9.]+' \
	    | sed -E 's/\[.*\]//; s/>=/==/' > .venv/lowest/constraints.txt
	$(subst $(BIN),.venv/lowest/bin,$(PIP)) --constraint .venv/lowest/constraints.txt --editable ".[test]"
	.venv/lowest/bin/python -m pytest -q $(TESTS)

# Enough of the table of words for most of its gain. A wheel has all of it.
.venv/has-words: .venv/has-ucp
	@echo "Working out the commonest Swedish words (once; up to a minute)" >&2
	@$(BIN)/ucp prepare --grammar swedish --most 30000
	@touch $@

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/has-ucp: pyproject.toml | $(BIN)/python
	$(PIP) --editable .
	@touch $@

.venv/has-%: pyproject.toml | $(BIN)/python
	$(PIP) --editable ".[$*]"
	@touch $@
