# The search for wrong answers of `make test`, for longer and with time limits of seconds.
#
# MINUTES   how long it runs; 10 unless FORMULAS is given
# FORMULAS  the most problems for each trial
# SEED      the first seed
# TRIAL     only the trials with this in their name
# PROGRAM   another expsmt for the trials that work on scripts, such as that of an older commit;
#           it gets the techniques that are off as --no-NAME
# PEERS     shell commands, separated by ";", that read such a script and must agree too

.PHONY: soak spellings

soak: ## Look for wrong answers on random problems [MINUTES=N SEED=N JOBS=N]
	EXPSMT_MINUTES="$(or $(MINUTES),$(if $(FORMULAS),1000000))" EXPSMT_FORMULAS="$(FORMULAS)" \
	  EXPSMT_SEED="$(SEED)" EXPSMT_JOBS="$(JOBS)" EXPSMT_TRIAL="$(TRIAL)" EXPSMT_PROGRAM="$(PROGRAM)" \
	  EXPSMT_PEERS="$(PEERS)" $(CARGO) test --locked --release --package expsmt --lib soak::soak -- --ignored --nocapture

# SAMPLE problems of the folder BENCHMARKS go to OUT/forms/FORM, and the results to OUT/results.
spellings: SPELLED = $(or $(OUT),results/scratch/spellings)
spellings: build ## Count the answers that each spelling of a problem loses [BENCHMARKS=DIR SAMPLE=N]
	rm -f "$(SPELLED)"/forms/*/*.smt2
	EXPSMT_PROBLEMS="$$(realpath "$${BENCHMARKS:-benchmarks/arguments}")" EXPSMT_SAMPLE="$(SAMPLE)" \
	  EXPSMT_OUT="$$(realpath -m "$(SPELLED)/forms")" \
	  $(CARGO) test --locked --package expsmt --lib spellings::folders -- --ignored --nocapture
	$(RUN) "$(SPELLED)/forms/experiment.toml" --out "$(SPELLED)/results"
