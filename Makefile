PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
# One worker for each core, and so one BLAS thread for each worker.
ONE_THREAD := OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 VECLIB_MAXIMUM_THREADS=1
PARALLEL := $(ONE_THREAD) $(BIN)/python -m pytest -n auto --maxprocesses=8
# A second environment, with the oldest libraries that pyproject.toml allows, and what runs there.
LOWEST := .venv-lowest
LOWEST_TESTS := ybnb/formulas.py ybnb/paper.py ybnb/linalg ybnb/equation ybnb/reading \
	tests/linalg/test_linalg.py tests/equation/test_constructions.py tests/equation/test_measures.py \
	tests/equation/solver/test_solve.py tests/reading/test_text.py tests/reading/test_files.py
SEEDS ?= 1
EDGE_TESTS := tests/linalg/floating tests/linalg/test_linalg.py tests/equation tests/course \
	tests/test_paper.py tests/test_formulas.py tests/project/test_errata.py

.PHONY: lab test lint notebooks handouts html book bench
.PHONY: test-book test-browser test-edges test-grading test-install test-lowest test-saved

lab: $(READY)  ## open chapter 0 in JupyterLab
	$(BIN)/python -m jupyterlab --ip=127.0.0.1 --config=tools/lab_config.py $(LAB_ARGS)

test: $(READY)  ## package tests, doctests, and every notebook against its stored outputs
	$(PARALLEL)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

notebooks: $(READY)  ## run the notebooks and save their outputs
	$(BIN)/python -m tools.notebooks execute

handouts: $(READY)  ## write the notebooks without solutions to handouts/
	$(BIN)/python -m tools.notebooks handouts

html: $(READY)  ## build the site in build/html
	$(BIN)/python -m sphinx -q -E -W --keep-going -c docs -d build/doctrees . build/html

book: $(READY)  ## build the course as build/book/ybnb.pdf; needs XeLaTeX
	$(BIN)/python -m tools.book

bench: $(READY)
	$(BIN)/python -m tests.benchmarks.run

test-book: $(READY)  ## needs TeX, like the book
	$(BIN)/python -m pytest tests/book

test-browser: html $(READY)-browser  ## needs Chromium on PATH, or CHROMIUM=/path/to/it
	$(BIN)/python -m pytest tests/browser

test-edges: $(READY)  ## the floating-point tests under other roundings; SEEDS="4 5" draws others
	for seed in $(SEEDS); do \
		$(PARALLEL) -q -p tests.helpers.nudging --nudge=$$seed $(EDGE_TESTS) && \
		$(PARALLEL) -q -p tests.helpers.nudging --permute=$$seed $(EDGE_TESTS) || exit 1; \
	done

test-grading: $(READY)-grading  ## set every exercise, and mark a small class with nbgrader
	$(BIN)/python -m pytest tests/grading

test-install: $(READY)-packaging  ## install into new environments, start ybnb lab and run a chapter
	$(BIN)/python -m pytest tests/install

test-lowest: $(LOWEST)/.ready  ## a quick part of the tests, at the declared lower bounds
	$(ONE_THREAD) $(LOWEST)/bin/python -m pytest -o addopts=--doctest-modules $(LOWEST_TESTS)

test-saved: $(READY)  ## run the notebooks of each release on today's package
	$(PARALLEL) --dist=load tests/saved

$(READY): pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("ybnb needs Python 3.11 or later: make PYTHON=python3.12 ...")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -c constraints.txt -e ".[course,test,site]"
	$(BIN)/python -c "import matplotlib.pyplot"  # builds its font cache now, not inside a notebook
	touch $@

# An extra that only one target needs.
$(READY)-%: $(READY)
	$(BIN)/python -m pip install --quiet -c constraints.txt -e ".[$*]"
	touch $@

$(LOWEST)/.ready: pyproject.toml constraints.txt tools/lower_bounds.py
	@$(PYTHON) -c 'import sys; (3, 11) <= sys.version_info < (3, 13) or sys.exit("The oldest NumPy needs Python 3.11 or 3.12: make PYTHON=python3.12 test-lowest")'
	$(PYTHON) -m venv --clear $(LOWEST)
	$(LOWEST)/bin/python tools/lower_bounds.py > $(LOWEST)/constraints.txt
	$(LOWEST)/bin/python -m pip install --quiet -c $(LOWEST)/constraints.txt -e . pytest hypothesis openpyxl
	touch $@
