# Generated files, and the checks of the reports' formats. None of these runs a solver.

FIGURE_DIRS ?= $(patsubst %/manifest.toml,%,$(wildcard results/*/manifest.toml))
WEB_TOOLS := harness/web/node_modules/.package-lock.json

.PHONY: figures recurrences test-latex test-html lint-js

# `report` exits 1 on a wrong answer, which is no reason to stop drawing.
figures: build ## Rebuild the report of each folder in results/ [FIGURE_DIRS=DIR SCATTER="X Y"]
	@test -n "$(FIGURE_DIRS)" || { echo "No result folder under results/: run 'make ablation' first." >&2; exit 2; }
	@for dir in $(FIGURE_DIRS); do \
	  $(BENCH) report "$$dir" $(if $(SCATTER),--scatter $(SCATTER)) >/dev/null; status=$$?; \
	  test $$status -le 1 || exit $$status; \
	  test $$status -eq 0 || echo "$$dir holds WRONG ANSWERS."; \
	  echo "$$dir: report.html, summary.md, latex/, plots/, tables/"; \
	done

recurrences: build ## Regenerate benchmarks/recurrences from its list
	$(BENCH) generate benchmarks/recurrences/list.txt --out benchmarks/recurrences

test-latex: ## Set all LaTeX output in the LNCS class and check that it fits, into target/latex/
	@kpsewhich llncs.cls pgfplots.sty lmodern.sty >/dev/null 2>&1 || { echo "LaTeX or its LNCS class is missing. On Debian: apt-get install --no-install-recommends texlive-latex-recommended texlive-pictures texlive-publishers lmodern" >&2; exit 2; }
	$(CARGO) build --quiet --locked --package expsmt-bench
	@harness/tests/check-latex.sh "$(TARGET_DIR)/debug/expsmt-bench" target/latex harness/tests/awkward-names $(FIGURE_DIRS)

test-html: $(WEB_TOOLS) ## Use the HTML report in Chromium (on the PATH, or CHROMIUM=FILE)
	$(CARGO) build --quiet --locked --package expsmt-bench
	EXPSMT_BENCH="$(TARGET_DIR)/debug/expsmt-bench" node --test harness/web/report.test.js

lint-js: $(WEB_TOOLS) ## Check the HTML report's script with eslint and tsc
	cd harness/web && npx --no-install eslint --max-warnings 0 . && npx --no-install tsc

$(WEB_TOOLS): harness/web/package-lock.json
	cd harness/web && npm ci --no-audit --no-fund
