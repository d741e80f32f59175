# The differential tests of `make test`, on many more formulas.

FORMULAS ?= 40000
SEED ?= 1000

.PHONY: soak

soak: ## Look for wrong answers on 3 x FORMULAS random formulas [FORMULAS=N SEED=N]
	EXPSMT_FORMULAS=$(FORMULAS) EXPSMT_SEED=$(SEED) \
	  $(CARGO) test --locked --release --package expsmt --lib differential -- --nocapture
