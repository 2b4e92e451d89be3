# make's settings, passed to `reordertools experiment`, which is the recipe. docs/experiment.md describes them.

# Each is the option of its name, as SOURCE_FLAGS is --source-flags. Some may be set to nothing, as REORDER= is.
VALUES := CORPUS SRC TGT WORK DEV TEST LINKS LIKE ENCODING RAW TUNINGS MOSES GIZA STANZA_DIR PARSE_LANG LM_ORDER \
  TOKENIZE METRIC PIECES ENCODER
LISTS := REORDER TABLES ALIGN_FLAGS SOURCE_FLAGS LEARN_FLAGS TRAIN_FLAGS TUNE_FLAGS DECODER_FLAGS
RECIPE_SETTINGS := $(VALUES) $(LISTS) MONO R THREADS VERBOSE EXACT_MATCHES

# Other programs export the commonest names, as clusters do WORK. They are ours only if CORPUS is exported too.
EXPORTED := $(foreach name,$(RECIPE_SETTINGS),$(if $(filter environment,$(origin $(name))),$(name)))
IGNORED := $(if $(filter CORPUS,$(EXPORTED)),,$(filter WORK DEV TEST $(if $(CORPUS),,SRC TGT),$(EXPORTED)))
$(foreach name,$(IGNORED),$(eval override undefine $(name)))
TAKEN := $(filter-out $(IGNORED),$(EXPORTED))
ENVIRONMENT_NOTICE = $(if $(TAKEN),echo "Taking $(TAKEN) from the environment." >&2;) $(if $(IGNORED),echo \
  "Ignoring $(IGNORED) from the environment; write NAME=value after make to use one." >&2;)

CORPUS ?= examples/train
ifeq ($(CORPUS),examples/train)
WORK ?= work/sample
endif
WORK ?= work/$(SRC)-$(TGT)

quoted = '$(subst ','\'',$1)'
option = --$(shell echo $1 | tr A-Z_ a-z-)=$(call quoted,$($1))
STEPS_AT_ONCE = $(patsubst -j%,%,$(filter -j%,$(MAKEFLAGS)))
OPTIONS = $(foreach name,$(VALUES),$(if $($(name)),$(call option,$(name)))) \
  $(foreach name,$(LISTS),$(if $(filter undefined,$(origin $(name))),,$(call option,$(name)))) \
  $(foreach file,$(MONO),--mono=$(call quoted,$(file))) \
  $(if $(R),-R $(call quoted,$(R))) $(THREADS:%=--jobs %) $(STEPS_AT_ONCE:%=--parallel %) $(if $(filter-out 0 no,$(VERBOSE)),--verbose) \
  $(if $(filter 0 no,$(EXACT_MATCHES)),--no-exact-matches) \
  --installer $(call quoted,$(INSTALL_EXTRA)) --progress-to-stdout
EXPERIMENT = $(ENVIRONMENT_NOTICE) $(BIN)/python -P -m reordertools experiment $(OPTIONS)

# All the goals go to one run, which knows what is out of date. A goal may be a file under WORK.
FILE_GOALS := $(if $(word 2,$(WORK)),,$(filter $(WORK)/%,$(MAKECMDGOALS)))
GOALS := $(subst all,filters compare,$(filter all filters compare,$(or $(MAKECMDGOALS),all))) \
  $(FILE_GOALS:$(WORK)/%=%)

.PHONY: filters compare experiment clean-experiment $(FILE_GOALS)
filters compare $(FILE_GOALS): experiment ; @:
experiment: | $(INSTALLED)
	@$(EXPERIMENT) $(GOALS:%=--goal %)

# With an exported WORK ignored, this would delete another experiment than the user may have meant.
clean-experiment: | $(INSTALLED)
	$(if $(filter WORK,$(IGNORED)),$(error WORK is not taken from the environment; write make $@ WORK=dir))
	@$(EXPERIMENT) --clean
