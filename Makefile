PYTHON ?= python3
SCALE ?= default
OUT ?= _build/preview
BIN := .venv/bin
READY := .venv/ready
LOWEST := $(CURDIR)/.venv/lowest
NODE_BIN := $(CURDIR)/.ci/node/node_modules/.bin
BUILD := DEFFUANT_SCALE=$(SCALE) $(BIN)/jupyter-book build . --all -W --keep-going

ifeq ($(filter $(SCALE),default paper),)
$(error SCALE must be default or paper, not '$(SCALE)')
endif

.PHONY: book site pdf test browser scripts routes lowest lab data refresh preview measure \
	coursework bench requirements

book: $(READY)
	rm -rf _build/html
	$(BUILD)

# What the workflow publishes. Unlike `make book`, it never falls back on a stand-in.
site: $(READY)
	$(BIN)/python -m book._tools.data --require
	$(MAKE) book SCALE=paper

pdf: $(READY)
	@command -v xelatex >/dev/null && command -v latexmk >/dev/null || \
		{ echo "make pdf needs TeX: see book/reference/contributing.md"; exit 1; }
	rm -rf _build/latex
	$(BUILD) --builder latex
	max_print_line=999 $(MAKE) -C _build/latex LATEXMKOPTS="-silent -halt-on-error"
	@! grep -a -E "Missing character|Warning: .* undefined" _build/latex/deffuant-book.log
	@echo "The PDF is $(CURDIR)/_build/latex/deffuant-book.pdf"

# The browser's tests would double the time, so they have a target of their own.
test: PYTEST_FLAGS ?= -m "not browser"
test: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest --numprocesses 2 --dist loadscope $(PYTEST_FLAGS)

browser: $(READY)
	$(BIN)/pytest tests -m browser --numprocesses 2 --dist worksteal --require=browser $(PYTEST_FLAGS)

# The only target that needs Node. BIOME_FLAGS=--write also formats the files.
scripts:
	npm ci --prefix .ci/node --no-audit --no-fund --ignore-scripts
	cd book/chapter_helpers/laboratory && $(NODE_BIN)/tsc && \
		$(NODE_BIN)/biome check --error-on-warnings $(BIOME_FLAGS)
	$(NODE_BIN)/biome check --error-on-warnings --indent-style=space --line-width=100 \
		$(BIOME_FLAGS) book/_static/sliders.js

routes: $(READY)
	$(BIN)/pytest tests/routes --routes $(PYTEST_FLAGS)

# The library's tests, with each package that it declares at the oldest version allowed.
lowest: $(READY)
	$(BIN)/uv venv --quiet --clear --seed --python $(BIN)/python $(LOWEST)
	$(BIN)/uv pip compile --quiet pyproject.toml --extra plots --extra cluster --extra sheets \
		--no-deps --resolution lowest-direct --python $(LOWEST) --no-annotate > $(LOWEST)/floors.txt
	$(BIN)/uv pip install --quiet --python $(LOWEST) -r $(LOWEST)/floors.txt -e ".[test]"
	NUMBA_CACHE_DIR=$(LOWEST)/kernels OPENBLAS_NUM_THREADS=1 $(LOWEST)/bin/pytest \
		--library $(PYTEST_FLAGS)

lab: $(READY)
	$(BIN)/jupyter lab book/index.ipynb --ServerApp.root_dir=.

data: $(READY)
	$(BIN)/python -m book._tools.data

refresh: $(READY)
	$(BIN)/python -m book._tools.refresh $(PAGES)

preview: $(READY)
	DEFFUANT_SCALE=$(SCALE) $(BIN)/python -m book._tools.preview --out "$(OUT)" $(PAGES)

measure: $(READY)
	DEFFUANT_SCALE=$(SCALE) $(BIN)/python -m book._tools.measure $(PAGES)

coursework: $(READY)
	cd book/coursework && ../../$(BIN)/nbgrader generate_assignment "*" --force --no-db

# The peers are optional, and are kept apart from the book's packages.
bench: $(READY)
	-test -d .venv/peers || $(BIN)/python -m pip install --quiet --target .venv/peers \
		--constraint requirements.txt --requirement benchmarks/peers.txt
	PYTHONPATH=.venv/peers TQDM_DISABLE=1 $(BIN)/python -m benchmarks $(BENCH_FLAGS)

requirements: $(READY)
	$(BIN)/uv pip compile --quiet pyproject.toml --all-extras --universal --python-version 3.11 \
		--no-annotate --custom-compile-command "make requirements" --output-file requirements.txt

# uv is ten times faster, but only pip reads pip's own settings, such as a mirror.
$(READY): requirements.txt
	@test -x $(BIN)/python || $(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "Python 3.11 or later is needed: try make PYTHON=python3.11"; exit 1; }
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check uv
	$(BIN)/uv pip install --quiet --compile-bytecode --python $(BIN)/python -r requirements.txt -e . \
		|| $(BIN)/python -m pip install --quiet -r requirements.txt -e .
	touch $@
