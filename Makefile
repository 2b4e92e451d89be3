# make                                      install, and run a whole experiment on the sample
# make CORPUS=prefix SRC=de TGT=en          the same on your files, raw or not
# make MOSES=dir CORPUS=... SRC=... TGT=... the same with Moses as the decoder
# make filters | compare                    only run the three filters; only train, tune and score
# make install EXTRAS=parse,ja              install into .venv; the extras are parse, encoder, ja, zh, align and cluster
# make test | test-checked | fuzz | lint    check the code
# make test-oldest                          run the quick tests with each dependency at its lower bound
# make docs | bench                         write the generated pages; measure against peers
# make wheel                                build an sdist and a portable wheel in dist
# make clean                                delete build products
# make clean-experiment WORK=dir            delete an experiment, naming each file
# make help                                 show this list, and the settings

SHELL := bash
.SHELLFLAGS := -o pipefail -c
MAKEFLAGS += --no-builtin-rules --no-print-directory
.DEFAULT_GOAL := all

PYTHON ?= python3
VENV ?= .venv
EXTRAS ?=
BIN := $(VENV)/bin
INSTALLED := $(VENV)/installed
KERNELS := $(shell find reordertools -name '*.pyx' -o -name '*.pxd' -o -name '*.h' 2>/dev/null)
comma := ,

# Each extra is installed the first time that something needs it.
extras = $(patsubst %,$(VENV)/installed-%,$(subst $(comma), ,$1))

.PHONY: all install test test-oldest checked-build test-checked fuzz lint docs bench wheel clean help
all: filters compare

install: $(INSTALLED) $(call extras,$(EXTRAS))

# Some packages run make while they build. Neither our make's flags nor our variables may reach it,
# but the user's own, such as CC or PIP_INDEX_URL, must.
SETTINGS = PYTHON VENV EXTRAS TORCH PYTEST_FLAGS MINUTES BENCHMARKS BTG FAST_ALIGN KEEP SHARED $(RECIPE_SETTINGS)
DEFINED_HERE = $(foreach name,$(.VARIABLES),$(if $(filter file,$(origin $(name))),$(name)))
MAKE_OWN := MAKEFLAGS MFLAGS GNUMAKEFLAGS MAKELEVEL MAKEOVERRIDES MAKEFILES MAKE_TERMOUT MAKE_TERMERR
WITHOUT_MAKE = env $(addprefix -u ,$(sort $(MAKE_OWN) $(SETTINGS) $(DEFINED_HERE)))
PIP_INSTALL = $(WITHOUT_MAKE) $(BIN)/python scripts/install.py

$(BIN)/python:
	@$(PYTHON) -m venv $(VENV) || { rm -f $@; echo "Could not make $(VENV) with $(PYTHON). Install Python 3.11 or" \
	  "later with its venv module; on Debian or Ubuntu, \`apt install python3-venv\`." >&2; exit 1; }

$(INSTALLED): setup.cfg setup.py $(KERNELS) | $(BIN)/python
	@echo "Installing into $(VENV) and compiling; this takes a minute or two."
	@$(PIP_INSTALL) $@.log
	@touch $@

# PyTorch is pinned, because the newest release brings gigabytes of CUDA libraries.
TORCH ?= torch==2.13.0
# An experiment runs this too, when it finds that it needs an extra.
INSTALL_EXTRA = echo "Installing the '$$EXTRA' extra." && $(PIP_INSTALL) $(VENV)/installed-$$EXTRA.log $$EXTRA \
  $(if $(TORCH),$$([ $$EXTRA != parse -a $$EXTRA != encoder ] || echo '$(TORCH)')) && touch $(VENV)/installed-$$EXTRA
$(VENV)/installed-%: setup.cfg | $(INSTALLED)
	@EXTRA=$*; $(INSTALL_EXTRA)

# These tools do not need the package itself, so it is not compiled twice.
$(VENV)/installed-wheel: setup.cfg | $(BIN)/python
	@EXTRA=wheel; $(INSTALL_EXTRA)

# The tests start Python hundreds of times, so it must keep what it compiles. tests/conftest.py chooses their order.
test: $(INSTALLED)
	@$(MAKE) -j1 -s $(call extras,test parse encoder align cluster ja zh)
	env -u PYTHONDONTWRITEBYTECODE $(BIN)/python -m pytest --numprocesses auto --dist loadgroup --no-loadscope-reorder \
	  $(PYTEST_FLAGS)

# In an environment of its own. The oldest releases have wheels only for Python 3.11.
OLDEST := build/oldest
SLOW_TESTS := tests/experiment tests/project tests/base/formats/test_fuzz.py
test-oldest:
	@mkdir -p build
	@sed -nE 's/^([a-z]+ =)? +([A-Za-z0-9_.-]+)(\[[a-z]+\])?>=([0-9.]+).*/\2==\4/p' setup.cfg > $(OLDEST).txt
	@PIP_CONSTRAINT="$(CURDIR)/$(OLDEST).txt" $(MAKE) test VENV=$(OLDEST) \
	  PYTEST_FLAGS="$(addprefix --ignore ,$(SLOW_TESTS)) $(PYTEST_FLAGS)"

# The kernels again, with bounds checks and sanitisers, in a copy of the package that the tests then import.
CHECKED := build/checked/package
checked-build: $(INSTALLED) $(call extras,test)
	@echo "Compiling the checked kernels into $(CHECKED)."
	@rm -rf $(CHECKED)
	@$(WITHOUT_MAKE) REORDERTOOLS_CHECKED=1 $(BIN)/python -m pip install --quiet --disable-pip-version-check \
	  --no-deps --target $(CHECKED) .

# Python was not built with the sanitisers, so their library must come first, and it frees little at exit.
# It also allocates so often that long stacks and a large quarantine would slow every test.
ASAN_OPTIONS := detect_leaks=0:malloc_context_size=4:quarantine_size_mb=32
CHECKED_PYTEST = REORDERTOOLS_CHECKED=1 PYTHONPATH="$(CURDIR)/$(CHECKED)" PYTHONMALLOC=malloc \
  LD_PRELOAD="$(foreach name,asan stdc++,$(shell $(CXX) -print-file-name=lib$(name).so))" \
  ASAN_OPTIONS=$(ASAN_OPTIONS) $(BIN)/python -P -m pytest --numprocesses auto --capture sys

test-checked: checked-build
	$(CHECKED_PYTEST) -m kernels $(PYTEST_FLAGS)

MINUTES ?= 20
fuzz: checked-build
	@seed=0; while ((SECONDS < 60 * $(MINUTES))); do echo "FUZZ_SEED=$$((++seed))"; \
	  FUZZ_SEED=$$seed FUZZ_EXAMPLES=500 $(CHECKED_PYTEST) --quiet tests/base/formats/test_fuzz.py || exit; done

# cython-lint checks every kernel but these, which are older than it.
UNLINTED := $(addprefix reordertools/,$(addsuffix .%,base/formats/trees/_conllu base/formats/_giza base/io/_lines \
  base/formats/_links base/formats/_orders base/formats/_text base/formats/numbers text/lm/_estimate \
  reorder/tables/orientation/_scoring reorder/source/parsing/_spanning reorder/source/learned/_search \
  reorder/words/_lattice reorder/words/_transitions))

lint: $(INSTALLED) $(call extras,lint)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	@echo cython-lint; PATH="$(abspath $(BIN)):$$PATH" cython-lint $(filter-out $(UNLINTED) %.h,$(KERNELS))
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: $(INSTALLED)
	$(BIN)/python docs/generate.py

bench: $(INSTALLED)
	@$(MAKE) -j1 -s $(call extras,test parse encoder align cluster ja zh)
	$(BIN)/python -m benchmarks $(BENCHMARKS)

# The wheel is built from the sdist, which shows that the sdist is complete.
wheel: $(VENV)/installed-wheel
	@rm -rf build/wheel
	@echo "Building the sdist, and compiling the wheel from it; this takes a minute or two."
	@$(WITHOUT_MAKE) $(BIN)/python -m build --quiet --outdir build/wheel
	@PATH="$(abspath $(BIN)):$$PATH" auditwheel repair --wheel-dir dist build/wheel/*.whl
	@cp build/wheel/*.tar.gz dist

help:
	@sed -n 's/^# make/make/p' Makefile
	@printf '\nAn experiment'\''s settings, as NAME=value:\n'
	@sed -n 's/^#  /  /p' $(SETTINGS_FILE)

clean:
	rm -rf build reordertools.egg-info

include moses_integration/recipe.mk
