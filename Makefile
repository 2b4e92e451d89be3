# make                                      install, and run a whole experiment on the sample
# make CORPUS=prefix SRC=de TGT=en          the same on your files; docs/guide.md lists the settings
# make MOSES=dir CORPUS=... SRC=... TGT=... the same with Moses as the decoder
# make install | filters | test | lint | docs | bench
# make clean                                delete build products
# make clean-experiment WORK=dir            delete an experiment, naming each file

SHELL := bash
.SHELLFLAGS := -o pipefail -c
MAKEFLAGS += --no-builtin-rules --no-print-directory
.DEFAULT_GOAL := all

PYTHON ?= python3
VENV ?= .venv
EXTRAS ?=
BIN := $(VENV)/bin
INSTALLED := $(VENV)/installed
KERNELS := $(wildcard reordertools/*/*.pyx reordertools/*/*.pxd reordertools/*/*.h reordertools/*/*/*.pyx \
  reordertools/*/*/*.pxd)
comma := ,

# Each extra is installed the first time that something needs it.
extras = $(patsubst %,$(VENV)/installed-%,$(subst $(comma), ,$1))

.PHONY: all install test lint docs bench clean
all: filters compare

install: $(INSTALLED) $(call extras,$(EXTRAS))

# Some packages run make while they build. Neither our make's flags nor our variables may reach it,
# but the user's own, such as CC or PIP_INDEX_URL, must.
SETTINGS = PYTHON VENV EXTRAS TORCH PYTEST_FLAGS BENCHMARKS BTG SHARED $(RECIPE_SETTINGS)
DEFINED_HERE = $(foreach name,$(.VARIABLES),$(if $(filter file,$(origin $(name))),$(name)))
MAKE_OWN := MAKEFLAGS MFLAGS GNUMAKEFLAGS MAKELEVEL MAKEOVERRIDES MAKEFILES MAKE_TERMOUT MAKE_TERMERR
WITHOUT_MAKE = env $(addprefix -u ,$(sort $(MAKE_OWN) $(SETTINGS) $(DEFINED_HERE)))
PIP_INSTALL = $(WITHOUT_MAKE) $(BIN)/python scripts/install.py $@.log

$(BIN)/python:
	@$(PYTHON) -m venv $(VENV) || { rm -f $@; echo "Could not make $(VENV) with $(PYTHON). Install Python 3.11 or" \
	  "later with its venv module; on Debian or Ubuntu, \`apt install python3-venv\`." >&2; exit 1; }

$(INSTALLED): setup.cfg setup.py $(KERNELS) | $(BIN)/python
	@echo "Installing into $(VENV) and compiling; this takes a minute or two."
	@$(PIP_INSTALL)
	@touch $@

# PyTorch is pinned, because the newest release brings gigabytes of CUDA libraries.
TORCH ?= torch==2.13.0
$(VENV)/installed-%: setup.cfg | $(INSTALLED)
	@echo "Installing the '$*' extra."
	@$(PIP_INSTALL) $* $(if $(filter parse,$*),$(if $(TORCH),'$(TORCH)'))
	@touch $@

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
	rm -rf build reordertools.egg-info

include moses_integration/recipe.mk moses_integration/clean.mk
