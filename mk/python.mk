# The Python package. Its tools live in a virtual environment that make creates.

VENV := .cache/venv
PYTHON_TOOLS := $(VENV)/installed
# The tests also run beside this, the oldest Z3 that the package supports.
OLD_Z3 := .cache/z3-solver-4.13.0.0
PYTEST = EXPSMT_PROGRAM="$(abspath $(TARGET_DIR))/debug/expsmt" $(VENV)/bin/pytest --quiet
# PROGRAM names another expsmt than the release build.
PYTHON_RELEASE = EXPSMT_PROGRAM="$(or $(PROGRAM),$(abspath $(TARGET_DIR))/release/expsmt)" PYTHONPATH=python $(VENV)/bin/python

.PHONY: test-python soak-python measure-python lint-python wheel

test-python: $(PYTHON_TOOLS) $(OLD_Z3) ## Test the Python package beside the oldest and the newest Z3
	$(CARGO) build --locked --workspace
	PYTHONPATH=python $(PYTEST)
	PYTHONPATH=python:$(OLD_Z3) $(PYTEST)

soak-python: $(PYTHON_TOOLS) $(if $(PROGRAM),,build) ## Compare with Z3 on random terms through Python [MINUTES=N SEED=N]
	$(PYTHON_RELEASE) python/tests/soak.py $(MINUTES:%=--minutes %) $(SEED:%=--seed %)

measure-python: $(PYTHON_TOOLS) $(if $(PROGRAM),,build) ## Time rounds of checks through Python beside the same script
	$(PYTHON_RELEASE) python/tests/measure_rounds.py $(ARGS)

lint-python: $(PYTHON_TOOLS) ## Check all Python code with ruff and mypy
	$(VENV)/bin/ruff format --check
	$(VENV)/bin/ruff check
	$(VENV)/bin/mypy

wheel: tools $(PYTHON_TOOLS) ## Build a wheel with the programs, Z3 and the Python package in target/dist
	rm -rf "$(TARGET_DIR)/wheel" "$(TARGET_DIR)"/dist/expsmt-*.whl
	CARGO="$(CARGO)" $(VENV)/bin/hatchling build --target wheel --directory "$(TARGET_DIR)/wheel"
	PATH="$(abspath $(VENV))/bin:$$PATH" auditwheel repair --wheel-dir "$(TARGET_DIR)/dist" "$(TARGET_DIR)"/wheel/*.whl

# Debian's python3-pip comes without ensurepip, so the outer pip fills the environment.
$(PYTHON_TOOLS): python/requirements.txt
	python3 -m venv --clear --without-pip $(VENV)
	python3 -m pip --python $(VENV)/bin/python install --quiet --requirement $<
	touch $@

$(OLD_Z3): | $(PYTHON_TOOLS)
	python3 -m pip --python $(VENV)/bin/python install --quiet --target $@ $(subst solver-,solver==,$(@F))
