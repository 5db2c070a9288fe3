PYTHON ?= python3
VENV ?= .venv
BIN := "$(if $(filter /%,$(VENV)),,$(CURDIR)/)$(VENV)"/bin
SOURCE := instances runtime verify heuristic model report workflows cli

.PHONY: demo test lint kernels

demo: $(VENV)/.installed
	$(BIN)/stowroute demo

test: $(VENV)/.installed-test kernels
	$(BIN)/pytest --numprocesses 2

# Compiled here once, not by each test process.
kernels: $(VENV)/.installed-test
	@echo "Compiling the solvers, unless they are cached"
	$(BIN)/python -c "from stowroute.workflows.warming import warm_up_both; warm_up_both(None); \
	from stowroute.heuristic import warm_up; warm_up(method='paper')"

# The package has no folder of its own, so mypy sees the checkout through a link of that name.
lint: $(VENV)/.installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	scratch=$$(mktemp -d) && trap 'rm -r "$$scratch"' EXIT && cd "$$scratch" && \
	ln -s "$(CURDIR)" stowroute && $(BIN)/mypy --config-file stowroute/pyproject.toml \
	--cache-dir "$(CURDIR)/.mypy_cache" --explicit-package-bases $(addprefix stowroute/,$(SOURCE))
	$(BIN)/lint-imports

$(VENV)/pyvenv.cfg:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(VENV)/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/.installed-%: pyproject.toml | $(VENV)/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@ $(VENV)/.installed
