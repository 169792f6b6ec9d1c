# Every target sets up its own virtual environment first. It needs Python 3.11 or later.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
MINIMUM := $(VENV)/minimum
# Between them these call on every dependency.
MINIMUM_TESTS := tests/cli/test_help.py tests/tables tests/draw/test_scripts.py \
  tests/readback/test_format1.py tests/readback/test_visible.py tests/jobs/test_side_by_side.py
REPORT := validation/report.txt
BENCHMARKS ?= accuracy steadiness any_range any_line formulas speed startup memory scaling running

.NOTPARALLEL:
.PHONY: charts test test-minimum lint bench bytecode

# Build every file in output/, then prove the sheets. A failed report never replaces the last one.
charts: bytecode
	$(BIN)/railnomo build
	$(BIN)/railnomo build route --line nnk-nr --format pdf,png
	$(BIN)/railnomo build running --line nnk-nr --service nnk-nr --leader local --follower express
	$(BIN)/railnomo build model2 --format png
	$(BIN)/railnomo handout nnk-nr -o output/handout.pdf
	$(BIN)/railnomo handout nnk-nr --service nnk-nr -o output/handout-running.pdf
	@trap 'rm -f $(REPORT).part' EXIT; trap 'exit 130' INT TERM; \
	$(BIN)/railnomo validate > $(REPORT).part; status=$$?; cat $(REPORT).part; \
	test $$status = 0 && mv $(REPORT).part $(REPORT)

test: $(VENV)/.installed-dev bytecode
	$(BIN)/python -m pytest -n auto --maxprocesses 8 --dist worksteal

# A short run on the oldest version of each dependency that pyproject.toml allows. Use it with
# the oldest Python that is allowed, since those releases have no wheels for the newest.
test-minimum: $(MINIMUM)/.installed
	$(MINIMUM)/bin/python -m pytest -q $(MINIMUM_TESTS)

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# One of them alone: make bench BENCHMARKS=startup. The one called speed needs TeX.
bench: bytecode
	@status=0; for name in $(BENCHMARKS); do \
	  echo; echo "== $$name"; $(BIN)/python benchmarks/$$name.py || status=1; \
	done; exit $$status

# pip compiles an installed package, but not a checkout.
bytecode: $(VENV)/.installed
	@$(BIN)/python -m compileall -q src

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
	  { echo "railnomo needs Python 3.11 or later. Name one: make PYTHON=python3.12" >&2; exit 2; }
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(BIN)/pip
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

$(VENV)/.installed-dev: pyproject.toml | $(BIN)/pip
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	@touch $(VENV)/.installed $@

$(MINIMUM)/.installed: pyproject.toml .ci/minimum.py | $(BIN)/pip
	$(BIN)/python -m venv --clear --without-pip $(MINIMUM)
	$(BIN)/python .ci/minimum.py > $(MINIMUM)/pins.txt
	$(BIN)/python -m pip --python $(MINIMUM)/bin/python install --quiet --disable-pip-version-check \
	  --no-compile --constraint $(MINIMUM)/pins.txt --editable '.[dev]'
	@touch $@
