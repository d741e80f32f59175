# `make help` lists the targets. The pages under docs/ describe their variables.

CARGO ?= cargo
PYTHON ?= python3
TARGET_DIR = $(or $(CARGO_TARGET_DIR),target)
BENCH = $(TARGET_DIR)/release/expsmt-bench

NEW ?= HEAD
# The scripts read these from the environment, which keeps spaces in them intact.
export BENCHMARKS BENCHMARKS_URL BASE NEW
BASELINE ?= results/ablation
PEER_Z3 = .cache/z3-5.5.0.0

FLAGS = $(if $(JOBS),--jobs $(JOBS)) $(if $(PROFILE),--profile $(PROFILE)) $(ARGS)
RUN = $(BENCH) run --rerun-changed --relative-paths $(FLAGS)
CHECK_FLAGS = --sample $(or $(SAMPLE),100) $(if $(BENCHMARKS),--benchmarks "$$BENCHMARKS")

# Only a whole experiment may write where results are committed.
folder = $(or $(OUT),results/$(if $(SAMPLE)$(ARGS),scratch/)$(1)$(PROFILE:%=-%)$(SAMPLE:%=-sample-%))
experiment = $(RUN) configs/$(1).toml $(SAMPLE:%=--sample %) --out "$(call folder,$(1))"

.PHONY: build test test-slurm lint ablation peers regress check-baseline help

build: ## Build both programs into target/release
	$(CARGO) build --release --locked --workspace

test: ## Run the tests
	$(CARGO) test --locked --workspace

test-slurm: ## Test the cluster executor on a Slurm of one node (needs root)
	$(CARGO) test --locked --workspace --test running --no-run
	scripts/with-slurm.sh $(CARGO) test --locked --workspace --test running slurm -- --ignored

lint: ## Check the formatting, and run clippy and shellcheck
	$(CARGO) fmt --all --check
	$(CARGO) clippy --locked --workspace --all-targets -- -D warnings
	git ls-files -z '*.sh' .ci/run | xargs -0 shellcheck

ablation: build ## Run the paper's study [BENCHMARKS=DIR SAMPLE=N PROFILE=paper]
	@if suites=$$(scripts/find-benchmarks.sh); then \
	  $(call experiment,ablation) --benchmarks "$$suites"; \
	elif [ -z "$$BENCHMARKS" ]; then \
	  echo "Running the study on the project's own suites instead." >&2; \
	  $(call experiment,fallback); \
	else exit 2; fi

peers: build $(PEER_Z3) ## Compare with Z3 5.5 and SwInE-Z3 [BENCHMARKS=DIR SAMPLE=N]
	@suites=$$(scripts/find-benchmarks.sh) && $(call experiment,peers) --benchmarks "$$suites"

$(PEER_Z3):
	@$(PYTHON) -m pip --version >/dev/null || \
	  { echo "Fetching Z3 needs Python's pip; on Debian: apt install python3-pip" >&2; exit 2; }
	rm -rf $@.part
	$(PYTHON) -m pip install --quiet --disable-pip-version-check --no-deps --only-binary :all: \
	  --require-hashes --requirement configs/peers-requirements.txt --target $@.part
	mv $@.part $@

regress: $(if $(BASE),build) ## Compare HEAD with the commit BASE=REV [NEW=REV BENCHMARKS=DIR SAMPLE=N]
	@[ -n "$$BASE" ] || { echo "Name the commit to compare with: make regress BASE=REV" >&2; exit 2; }
	@commit() { git rev-parse --quiet --verify "$$1^{commit}" || { echo "$$1 is no commit" >&2; exit 2; }; }; \
	base=$$(commit "$$BASE") && new=$$(commit "$$NEW") && \
	{ $(BENCH) track "$$base" "$$new" --fresh $(CHECK_FLAGS) $(FLAGS) || [ $$? = 1 ]; } && \
	$(BENCH) compare "results/history/$$base" "results/history/$$new" && \
	if [ "$$base" = "$$new" ]; then \
	  echo "warning: $$BASE and $$NEW are one commit. Uncommitted changes are not measured." >&2; \
	fi

check-baseline: build ## Look for answers lost since the committed results [BENCHMARKS=DIR SAMPLE=N]
	@$(RUN) configs/regression.toml $(CHECK_FLAGS) --out results/scratch/check
	$(BENCH) compare --answers-only "$(BASELINE)" results/scratch/check

help: ## List the targets
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' $(MAKEFILE_LIST) | expand -t 16

-include mk/*.mk
