PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo serve install dev test test-browser test-operations test-slow test-image lint bench bench-proofs bench-published bench-decisions bench-goals bench-tidying bench-service bench-faults screenshots openapi lock

demo: install  ## Start the stack, post the paper's example, print the plan
	$(BIN)/dlbp demo

serve: install  ## Keep the stack running
	$(BIN)/dlbp serve

install: .venv/.installed

dev: .venv/.dev-installed

test: dev
	$(BIN)/pytest -n 3 --dist loadfile -m "not (slow or browser or operations)"

test-browser: dev  ## The page; needs chromium
	$(BIN)/pytest -n 2 --dist loadfile -m "browser and not slow"

test-operations: dev  ## Starting and breaking the service, files from end to end, and the manual's commands
	$(BIN)/pytest -n 3 --dist loadfile -m "operations and not (slow or browser)"

test-slow: dev  ## The long runs that `make test` leaves out
	$(BIN)/pytest -n 2 -m slow

test-image: dev  ## The Dockerfile's steps in a debootstrap chroot; needs root
	$(BIN)/python -m tests.image.check_image

lint: dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/.bench-installed  ## make bench [FOLDER=path] [ARGS="--seconds 10 ..."]
	$(BIN)/python -m benchmarks.compare $(FOLDER) $(ARGS)

bench-proofs: .venv/.bench-installed  ## Our proofs against CP-SAT's, at 20 to 40 tasks
	$(BIN)/python -m benchmarks.compare --peers cpsat --size 20 --size 30 --size 40 --seeds 4 \
		$(foreach kind,plain crew laws pairs limits and-or,--kind $(kind)) $(ARGS)

bench-published: $(if $(findstring --peer,$(ARGS)),.venv/.bench-installed,install)  ## make bench-published TABLE=path/to/cases.csv [ARGS="--layout u --files path --peer"]
	$(BIN)/python -m benchmarks.published_sets $(TABLE) $(ARGS)

bench-decisions: install  ## Rules, rebalancing and the analyses at 300 tasks
	$(BIN)/python -m benchmarks.decisions $(ARGS)

bench-goals: install  ## Three targets that can only just be met together
	$(BIN)/python -m benchmarks.tight_goals $(ARGS)

bench-tidying: .venv/.bench-installed  ## The evenness of small lines, against CP-SAT
	$(BIN)/python -m benchmarks.tidying $(ARGS)

bench-service: dev  ## Latency and rates over HTTP
	$(BIN)/python -m benchmarks.latency

bench-faults: dev  ## 1,000 jobs while parts of the service are killed
	$(BIN)/python -m benchmarks.faults $(ARGS)

screenshots: dev  ## The pictures of the page in docs/
	$(BIN)/python -m tests.support.screenshots

openapi: install  ## Write openapi.yaml from the schemas
	$(BIN)/python -m service.api.app > openapi.yaml

LOCK := $(BIN)/uv pip compile --quiet --universal --no-header --no-annotate --python-version 3.11 pyproject.toml

lock: | $(BIN)/uv  ## Pin versions, keeping those that still fit: make lock [ARGS="--upgrade-package flask"]
	$(LOCK) $(ARGS) -o requirements.txt
	$(LOCK) $(ARGS) --extra dev -c requirements.txt -o requirements-dev.txt
	$(LOCK) $(ARGS) --extra bench -c requirements-dev.txt -o requirements-bench.txt

# Not through `dev`, which cannot be installed while the pins contradict pyproject.toml.
$(BIN)/uv:
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet -c requirements-dev.txt uv

.venv/.installed: pyproject.toml requirements.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "dlbp needs Python 3.11 or later: make PYTHON=python3.12")'
	@echo "Installing into .venv, once."
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet -r requirements.txt -e .
	@echo "Compiling the solver, once. It takes about a minute."
	$(BIN)/python -m compileall -q schemas service worker
	$(BIN)/python -m worker.solver_host > /dev/null
	@touch $@

.venv/.%-installed: .venv/.installed requirements-%.txt
	$(BIN)/pip install --quiet -r requirements-$*.txt
	@touch $@
