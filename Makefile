# Every target does its own set-up, inside this folder, without root.
PYTHON ?= python3
BIN := .venv/bin
CORE := bridged/_core.abi3.so
RUST_SOURCES := $(shell find rust -path rust/target -prune -o \( -name '*.rs' -o -name 'Cargo.*' \) -print)

.PHONY: demo test lint core wheel try-install bench schema lock clean

demo: core
	$(BIN)/bridged demo

test: core
	cd rust && cargo test --locked -p bridged-core
	$(BIN)/pytest -n 3 $(PYTEST_ARGS)

lint: core
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/stubtest bridged._core
	$(BIN)/lint-imports
	cd rust && cargo fmt --check && cargo clippy --workspace --all-targets --locked -- -D warnings

core: $(CORE)

wheel: .venv/installed
	rm -rf dist
	$(BIN)/maturin build --release --locked --out dist

# The wheel, and then a plain pip install from git, each run the demo away from the sources.
try-install: wheel
	set -e; scratch=$$(mktemp -d); trap 'rm -rf "$$scratch"' EXIT; cd "$$scratch"; \
	$(PYTHON) -m venv env; \
	for source in $(CURDIR)/dist/*.whl git+file://$(CURDIR); do \
		env/bin/pip uninstall --quiet --yes bridged 2>/dev/null; \
		CARGO_TARGET_DIR=$(CURDIR)/rust/target env/bin/pip install --quiet -c $(CURDIR)/requirements.lock "$$source"; \
		env/bin/bridged demo --speed 200 --once >said; \
		grep 'NAVTEX EE07' said; grep 'Distress RX' said; \
	done

schema: core
	$(BIN)/python -c "import json; from bridged.model.message import Message; \
		print(json.dumps(Message.model_json_schema(mode='serialization'), indent=1))" >docs/record.schema.json

bench: core
	$(BIN)/python benchmarks/navtex.py
	$(BIN)/python benchmarks/stdc.py

lock: .venv/installed
	$(BIN)/pip install --quiet uv
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --extra dev --no-annotate \
		--custom-compile-command 'make lock' pyproject.toml -o requirements.lock

clean:
	rm -rf .venv dist rust/target $(CORE)

.venv/installed: requirements.lock
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet -r requirements.lock
	touch $@

$(CORE): .venv/installed pyproject.toml $(RUST_SOURCES)
	VIRTUAL_ENV="$(CURDIR)/.venv" $(BIN)/maturin develop --release --locked
	touch $@
