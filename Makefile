# Set SAGE_VERSION to use that release in a .venv of its own: 10.8.13 is one of
# passagemath-standard, and conda-10.9 one of upstream Sage, from conda-forge.
# Otherwise your `sage` is used if it has Drinfeld modules, or else the default release.
SAGE ?= sage
SAGE_VERSION ?=
FUZZ_CASES ?= 20000
export SAGE SAGE_VERSION

RUN = tools/with-sage
PYTEST = $(RUN) test python -m pytest -q

.PHONY: demo check test test-arrays test-rest test-examples test-short test-shortest
.PHONY: test-plain test-install fuzz lint doc bench bench-full

demo:
	@$(RUN) "" python tools/demo.py

# For use between commits.
check: lint
	@$(PYTEST) -x --cases=2 tests/arithmetic tests/cohomology tests/evaluation tests/ore \
		tests/across/test_known_answers.py tests/across/test_published.py

# In three parts, for `make --jobs`.
test: test-arrays test-rest test-examples

# These try both sides of each threshold, so CASES never shortens them.
ARRAYS = tests/arithmetic tests/evaluation tests/families

test-arrays:
	@$(PYTEST) $(ARRAYS)

test-rest:
	@$(PYTEST) $(addprefix --ignore=,$(ARRAYS)) $(if $(CASES),--cases=$(CASES))

test-examples:
	@$(RUN) test python -m sage.doctest --force-lib --random-seed=0 sage_drinfeld README.rst doc/*.rst
	@$(RUN) test python tools/sage_doctests.py

# What depends most on the version of Sage.
test-short:
	@$(PYTEST) --cases=2 -m "not hypothesis" tests/modules tests/fields tests/ore tests/structure \
		tests/families/primes tests/families/census tests/families/modular tests/lseries tests/across
	@$(PYTEST) tests/families/running/test_stand_ins.py tests/families/running/test_keys.py
	@$(RUN) test python -m sage.doctest --force-lib --random-seed=0 README.rst

# The least that a release of Sage must pass.
test-shortest:
	@$(PYTEST) --cases=1 -m "not hypothesis" tests/modules tests/families/census tests/across

# The paths that run when there is no compiler.
test-plain:
	@SAGE_DRINFELD_NO_KERNEL=1 $(PYTEST) --cases=4 -m "not hypothesis" tests/arithmetic \
		tests/evaluation tests/families/primes/test_tables.py tests/across/test_known_answers.py \
		tests/families/primes/test_structure_at_primes.py tests/structure/test_hom.py \
		tests/lseries/test_lseries.py

test-install:
	@$(RUN) test tools/check-installs $(WHEEL)

fuzz:
	@FUZZ_CASES=$(FUZZ_CASES) $(PYTEST) --every-case -m "hypothesis or sampled"

lint:
	@$(RUN) lint python -m ruff check .
	@$(RUN) lint python -m ruff format --check .
	@$(RUN) lint python -m mypy
	@$(RUN) lint python -c "from importlinter.cli import lint_imports; exit(lint_imports(no_cache=True))"

doc:
	@$(RUN) doc python -m sphinx -q -W --keep-going -b html doc doc/_build/html
	@echo "The manual is at doc/_build/html/index.html"

bench:
	@$(RUN) "" python -m benchmarks

bench-full:
	@$(RUN) "" python -m benchmarks --full
