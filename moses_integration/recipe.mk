# make's settings, passed to `reordertools experiment`, which is the recipe. docs/experiment.md describes them.

# The settings by kind. Those that MAY_BE_EMPTY are passed on even then, as REORDER= is.
SETTINGS_FILE := $(dir $(lastword $(MAKEFILE_LIST)))settings.mk
include $(SETTINGS_FILE)
RECIPE_SETTINGS := $(VALUES) $(MAY_BE_EMPTY) $(LISTS) $(SWITCHES_OFF) $(SWITCHES_ON)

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
option = $(FLAG_OF_$1)=$(call quoted,$2)
STEPS_AT_ONCE = $(patsubst -j%,%,$(filter -j%,$(MAKEFLAGS)))
OPTIONS = $(foreach name,$(VALUES),$(if $($(name)),$(call option,$(name),$($(name))))) \
  $(foreach name,$(MAY_BE_EMPTY),$(if $(filter undefined,$(origin $(name))),,$(call option,$(name),$($(name))))) \
  $(foreach name,$(LISTS),$(foreach item,$($(name)),$(call option,$(name),$(item)))) \
  $(foreach name,$(SWITCHES_OFF),$(if $(filter-out 0 no,$($(name))),$(FLAG_OF_$(name)))) \
  $(foreach name,$(SWITCHES_ON),$(if $(filter 0 no,$($(name))),$(FLAG_OF_$(name):--%=--no-%))) \
  $(STEPS_AT_ONCE:%=--parallel %) \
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
