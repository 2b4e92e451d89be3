# make                                      install, and run a whole experiment on the sample
# make CORPUS=prefix SRC=de TGT=en          the same on your files; docs/guide.md lists the settings
# make MOSES=dir CORPUS=... SRC=... TGT=... the same with Moses as the decoder
# make install | filters | test | lint | docs | bench | clean

SHELL := bash
.SHELLFLAGS := -o pipefail -c
MAKEFLAGS += --no-builtin-rules --no-print-directory
.DEFAULT_GOAL := all

PYTHON ?= python3
VENV ?= .venv
EXTRAS ?=
BIN := $(VENV)/bin
INSTALLED := $(VENV)/installed
KERNELS := $(wildcard reordertools/*/*.pyx reordertools/*/*.pxd reordertools/*/*/*.pyx)
comma := ,

# Each extra is installed the first time that something needs it.
extras = $(patsubst %,$(VENV)/installed-%,$(subst $(comma), ,$1))

.PHONY: all install test lint docs bench clean
all: filters compare

install: $(INSTALLED) $(call extras,$(EXTRAS))

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

# A plain path entry starts faster than the default import hook, and every pipe pays for start-up.
$(INSTALLED): setup.cfg setup.py $(KERNELS) | $(BIN)/python
	@echo "Installing into $(VENV) and compiling; this takes a minute or two."
	@$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable . \
	  --config-settings editable_mode=compat 2> $@.log || { cat $@.log >&2; exit 1; }
	@touch $@

# PyTorch is pinned, because the newest release brings gigabytes of CUDA libraries.
TORCH ?= torch==2.13.0
$(VENV)/installed-%: setup.cfg | $(INSTALLED)
	@echo "Installing the '$*' extra."
	@$(BIN)/python -c "import configparser; c = configparser.ConfigParser(); c.read('setup.cfg'); \
	  print(c['options.extras_require']['$*'], '$(if $(filter parse,$*),$(TORCH))', sep='\n')" > $@.txt
	@$(BIN)/python -m pip install --quiet --disable-pip-version-check --requirement $@.txt
	@mv $@.txt $@

test: $(INSTALLED)
	@$(MAKE) -j1 -s $(call extras,test parse align cluster)
	$(BIN)/python -m pytest --numprocesses auto --dist loadfile $(PYTEST_FLAGS)

lint: $(INSTALLED) $(call extras,lint)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: $(INSTALLED)
	$(BIN)/python docs/generate.py

bench: $(INSTALLED)
	@$(MAKE) -j1 -s $(call extras,test parse cluster)
	$(BIN)/python -m benchmarks $(BENCHMARKS)

clean:
	rm -rf build work

include moses_integration/recipe.mk
