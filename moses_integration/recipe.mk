# make's settings, passed to `reordertools experiment`, which is the recipe. docs/guide.md describes them.

CORPUS ?= examples/train
ifeq ($(CORPUS),examples/train)
WORK ?= work/sample
endif
WORK ?= work/$(SRC)-$(TGT)
GIVEN := $(WORK)/given
DATA := $(WORK)/data

# Each is the option of its name, as SOURCE_FLAGS is --source-flags. Some may be set to nothing, as REORDER= is.
VALUES := CORPUS SRC TGT WORK DEV TEST LINKS LIKE ENCODING RAW TUNINGS MOSES GIZA STANZA_DIR PARSE_LANG LM_ORDER \
  TOKENIZE
LISTS := REORDER TABLES ALIGN_FLAGS SOURCE_FLAGS LEARN_FLAGS TRAIN_FLAGS TUNE_FLAGS DECODER_FLAGS
RECIPE_SETTINGS := $(VALUES) $(LISTS) R THREADS ALIGN

quoted = '$(subst ','\'',$1)'
option = --$(shell echo $1 | tr A-Z_ a-z-)=$(call quoted,$($1))
STEPS_AT_ONCE = $(patsubst -j%,%,$(filter -j%,$(MAKEFLAGS)))
OPTIONS = $(foreach name,$(VALUES),$(if $($(name)),$(call option,$(name)))) \
  $(foreach name,$(LISTS),$(if $(filter undefined,$(origin $(name))),,$(call option,$(name)))) \
  $(R:%=-R %) $(THREADS:%=--jobs %) $(STEPS_AT_ONCE:%=--parallel %) \
  $(foreach @,"$$OUT",$(if $(ALIGN),$(call option,ALIGN))) \
  --installer $(call quoted,env -u MAKEFLAGS make -s VENV=$(VENV) $(call extras,$$EXTRA)) --progress-to-stdout

# All the goals go to one run, which knows what is out of date. A goal may be a file under WORK.
FILE_GOALS := $(if $(word 2,$(WORK)),,$(filter $(WORK)/%,$(MAKECMDGOALS)))
GOALS := $(subst all,filters compare,$(filter all filters compare,$(or $(MAKECMDGOALS),all))) \
  $(FILE_GOALS:$(WORK)/%=%)

.PHONY: filters compare experiment $(FILE_GOALS)
filters compare $(FILE_GOALS): experiment ; @:
experiment: | $(INSTALLED)
	@$(BIN)/python -P -m reordertools experiment $(OPTIONS) $(GOALS:%=--goal %)
