# Releases. docs/install.md describes them.

.PHONY: dist test-install

dist: build ## Pack the programs and Z3 into an archive in target/dist
	@CARGO="$(CARGO)" scripts/make-archive.sh "$(TARGET_DIR)/release" "$(TARGET_DIR)/dist"

test-install: ## Install the commit HEAD in every way, and use it with the checkout gone
	scripts/test-install.sh
