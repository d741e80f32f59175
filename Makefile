# `make help` lists the targets. The pages under docs/ describe their variables.

CARGO ?= cargo
TARGET_DIR = $(or $(CARGO_TARGET_DIR),target)
BENCH = $(TARGET_DIR)/release/expsmt-bench

NEW ?= HEAD
# The scripts read these from the environment, which keeps spaces in them intact.
export BENCHMARKS BENCHMARKS_URL BASE NEW

FLAGS = $(if $(JOBS),--jobs $(JOBS)) $(if $(PROFILE),--profile $(PROFILE)) $(SEEDS:%=--seeds %) $(ARGS)
RUN = $(BENCH) run --rerun-changed --relative-paths $(FLAGS)
CHECK_FLAGS = --sample $(or $(SAMPLE),100) $(if $(BENCHMARKS),--benchmarks "$$BENCHMARKS")

# Only a whole experiment may write where results are committed.
NARROWING = $(filter-out --fresh --rerun-changed --rerun-failed%,$(ARGS))
folder = $(or $(OUT),results/$(if $(SAMPLE)$(NARROWING),scratch/)$(1)$(PROFILE:%=-%)$(if $(SEEDS),-seeds)$(SAMPLE:%=-sample-%))
experiment = $(RUN) configs/$(1)$(2).toml $(SAMPLE:%=--sample %) --out "$(call folder,$(1))"

.PHONY: tools build test test-slurm lint ablation interactions extensions peers outside regress check-baseline baseline help

tools:
	@CARGO="$(CARGO)" scripts/check-tools.sh

build: tools ## Build the programs into target/release
	$(CARGO) build --release --locked --workspace

test: tools ## Run the tests
	$(CARGO) test --locked --workspace
	@$(MAKE) --no-print-directory test-python

test-slurm: ## Test the cluster executor on a Slurm of one node (needs root)
	$(CARGO) test --locked --workspace --test running --no-run
	scripts/with-slurm.sh $(CARGO) test --locked --workspace --test running slurm -- --ignored

lint: lint-python ## Check the formatting, and run clippy, shellcheck, ruff and mypy
	$(CARGO) fmt --all --check
	$(CARGO) clippy --locked --workspace --all-targets -- -D warnings
	git ls-files -z '*.sh' .ci/run | xargs -0 shellcheck

ablation: build ## Run the paper's study [BENCHMARKS=DIR SAMPLE=N SEEDS=N PROFILE=paper SWINE=1]
	@if suites=$$(scripts/find-benchmarks.sh); then \
	  $(call experiment,ablation,$(if $(filter-out 0,$(SWINE)),-swine)) --benchmarks "$$suites"; \
	elif [ -z "$$BENCHMARKS$(filter-out 0,$(SWINE))" ]; then \
	  echo "Running the study on the project's own suites instead." >&2; \
	  $(call experiment,fallback); \
	else exit 2; fi

interactions: FLAGS := --sample 200 $(FLAGS)
interactions: build ## Run `paper` without each two of its parts, on a sample [BENCHMARKS=DIR SEEDS=N]
extensions: build ## Run `default` without each of its extensions [BENCHMARKS=DIR SAMPLE=N SEEDS=N]
peers: build ## Compare with Z3 and SwInE-Z3 [BENCHMARKS=DIR SAMPLE=N]
interactions extensions peers:
	@suites=$$(scripts/find-benchmarks.sh) && $(call experiment,$@) --benchmarks "$$suites"

outside: build ## Compare with Z3 and cvc5 on other people's problems, BENCHMARKS=DIR [SAMPLE=N]
	@[ -n "$$BENCHMARKS" ] || { echo "Name the folder of the suites: make outside BENCHMARKS=DIR" >&2; exit 2; }
	@$(MAKE) --silent $(PYTHON_TOOLS)
	@PATH="$(abspath $(VENV))/bin:$$PATH" $(call experiment,outside) --benchmarks "$$BENCHMARKS"

regress: $(if $(BASE),build) ## Compare HEAD with the commit BASE=REV [NEW=REV BENCHMARKS=DIR SAMPLE=N]
	@[ -n "$$BASE" ] || { echo "Name the commit to compare with: make regress BASE=REV" >&2; exit 2; }
	@commit() { git rev-parse --quiet --verify "$$1^{commit}" || { echo "$$1 is no commit" >&2; exit 2; }; }; \
	base=$$(commit "$$BASE") && new=$$(commit "$$NEW") && \
	{ $(BENCH) track "$$base" "$$new" --fresh $(CHECK_FLAGS) $(FLAGS) || [ $$? = 1 ]; } && \
	$(BENCH) compare "results/history/$$base" "results/history/$$new" && \
	if [ "$$base" = "$$new" ]; then \
	  echo "warning: $$BASE and $$NEW are one commit. Uncommitted changes are not measured." >&2; \
	fi

check-baseline: build ## Look for lost answers and more effort than in the committed results [BENCHMARKS=DIR SAMPLE=N]
	@$(RUN) configs/regression.toml $(CHECK_FLAGS) --out results/scratch/check
	@$(BENCH) compare --no-time "$(or $(BASELINE),results/baseline)" results/scratch/check

baseline: build ## Measure the results that check-baseline compares with [BENCHMARKS=DIR]
	@suites=$$(scripts/find-benchmarks.sh) && \
	$(RUN) configs/regression.toml --benchmarks "$$suites" --out "$(call folder,baseline)" $(SAMPLE:%=--sample %)

help: ## List the targets
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' $(MAKEFILE_LIST) | expand -t 16

-include mk/*.mk
