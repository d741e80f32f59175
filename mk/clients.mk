# Real verifiers through expsmt-z3. docs/clients.md describes them.

# The Z3 that Debian's verifiers come with.
Z3 ?= /usr/bin/z3
SILICON := .cache/nagini-1.2.0/nagini_translation/resources/backends/silicon.jar
NAGINI_SHA256 := 284c29fbfa19f08327dceb134a276d988f97fa37b63dd3fe476b4cde1c09be78

.PHONY: test-clients

test-clients: $(if $(PROGRAM),,build) $(if $(filter silicon,$(or $(CLIENTS),silicon)),$(SILICON)) ## Run real verifiers on Z3 with and without expsmt-z3 [CLIENTS="boogie dafny" Z3=PATH]
	python3 clients/compare.py --program "$(or $(PROGRAM),$(TARGET_DIR)/release/expsmt-z3)" \
	  --z3 "$(Z3)" --silicon $(SILICON) $(CLIENTS)

$(SILICON):
	echo "nagini==1.2.0 --hash=sha256:$(NAGINI_SHA256)" | \
	  python3 -m pip install --quiet --no-deps --upgrade --target .cache/nagini-1.2.0 --requirement /dev/stdin
