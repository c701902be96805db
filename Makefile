PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin

# pip compiles nothing, which halves the installation. Python must then keep what it compiles.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test test-slow docs lint figures benchmarks constraints

demo: $(VENV)/plot.installed
	$(BIN)/python tutorials/01_train_shear_times.py

# One thread for each worker, or the workers' BLAS and OpenMP pools fight over the cores.
ONE_THREAD := OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1
PYTEST := $(ONE_THREAD) $(BIN)/pytest -q -n auto --maxprocesses 4 --dist worksteal

test: $(VENV)/dev.installed
	$(PYTEST) -m "not slow"

test-slow: $(VENV)/dev.installed
	$(PYTEST) -m slow

# The site opens at build/site/index.html.
docs: $(VENV)/docs.installed
	$(ONE_THREAD) $(BIN)/python docs/lessons.py
	$(BIN)/sphinx-build --quiet --fail-on-warning --fresh-env docs build/site

lint: $(VENV)/dev.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

figures: $(VENV)/dev.installed
	cd docs && for lesson in ../tutorials/*.py; do $(BIN)/python $$lesson || exit 1; done
	cd docs && for plot in scaling cnots orders; do PYTHONPATH=.. $(BIN)/python -m benchmarks.$$plot || exit 1; done

benchmarks: $(VENV)/dev.installed
	for name in speed bystander spins moments training folding hardware accuracy polylog qubits_and_photons; do $(BIN)/python -m benchmarks.$$name || exit 1; done

# Pins whatever pip picks today. A local tag such as +cpu would tie the pin to one index.
constraints:
	$(PYTHON) -m venv --clear $(VENV)
	$(BIN)/python -m pip install --quiet --editable ".[dev,docs]"
	$(BIN)/python -m pip freeze --exclude-editable | sed 's/+.*//' > constraints.txt

$(VENV)/%.installed: pyproject.toml constraints.txt
	test -x $(BIN)/python || $(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --no-compile --constraint constraints.txt --editable ".[$*]"
	touch $@
