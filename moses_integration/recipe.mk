# A whole experiment: stage, parse, align, reorder, train, tune, translate, compare.
# docs/guide.md describes the settings. The decoder's own steps are in moses.mk and ngram.mk.

default = $(shell sed -n 's/^$1 = //p' reordertools/defaults.py)

CORPUS ?= examples/train
ifeq ($(CORPUS),examples/train)
SRC ?= nl
TGT ?= en
WORK ?= work/sample
REORDER ?= limited collins
R ?= 0.5
endif
WORK ?= work/$(SRC)-$(TGT)
REORDER ?= limited
TABLES ?= graph
R ?= $(call default,THRESHOLD)
TUNINGS ?= 1
LM_ORDER ?= $(call default,TARGET_LM_ORDER)
TOKENIZE ?= none
PARSE_LANG ?= $(SRC)
THREADS ?= $(shell getconf _NPROCESSORS_ONLN)
SOURCE_FLAGS ?=
LEARN_FLAGS ?=
RECIPE_SETTINGS := CORPUS SRC TGT DEV TEST LINKS ENCODING REORDER TABLES R TUNINGS MOSES GIZA ALIGN STANZA_DIR \
  PARSE_LANG WORK THREADS LM_ORDER TOKENIZE ALIGN_FLAGS SOURCE_FLAGS LEARN_FLAGS TRAIN_FLAGS TUNE_FLAGS DECODER_FLAGS
# Paths reach the commands through the environment, so they may hold any character.
export CORPUS SRC TGT DEV TEST LINKS ENCODING STANZA_DIR GIZA MOSES

ifneq ($(words $(WORK)),1)
$(error WORK must be a path without spaces; the other paths may have them)
endif

SOURCE_MODELS := limited full readoff collins learned
PARTS := train dev test
RUNS := $(shell seq $(TUNINGS))
VARIANTS := baseline $(filter-out none,$(REORDER) $(TABLES))
GIVEN := $(WORK)/given
DATA := $(WORK)/data

# A variant is a source model, reordering tables, or both with + between: learned+graph+hier.
source_of = $(or $(filter $(SOURCE_MODELS),$(subst +, ,$1)),original)
table_words = $(or $(filter-out $(SOURCE_MODELS) baseline,$(subst +, ,$1)),wbe)
tables_of = $(foreach word,$(call table_words,$1),$(if $(findstring -,$(word)),$(word),$(word)-msd-bidirectional-fe))
setting = $(addprefix $(WORK)/settings/,$1)

# `$(STEP) command $(DONE)` keeps the command's output in a log, and names the log if it fails.
LOG = $(WORK)/logs/$(subst /,.,$(@:$(WORK)/%=%)).log
STEP = @mkdir -p $(@D) $(WORK)/logs; echo "making $@"; ( set -x;
DONE = ) > $(LOG) 2>&1 || { tail -n 5 $(LOG) >&2; echo "Failed to make $@; the log is $(LOG)" >&2; exit 1; }
# Installs an extra in the middle of a step, since only the staged files say whether it is needed.
need = { $(BIN)/python -c 'import importlib.util as u, sys; sys.exit(not u.find_spec("$2"))' \
  || env -u MAKEFLAGS make -s VENV=$(VENV) $(call extras,$1); }

.DELETE_ON_ERROR:
.SECONDARY:
.SECONDEXPANSION:
.PHONY: filters compare FORCE

# A setting is a file that changes only when its value does, so steps can depend on it.
$(WORK)/settings/%: export VALUE = $($*)
$(WORK)/settings/%: FORCE
	@mkdir -p $(@D); printenv VALUE | cmp -s - $@ || printenv VALUE > $@

STAGED := $(foreach part,$(PARTS),$(addprefix $(GIVEN)/$(part).,src tgt links conllu))
$(STAGED): $(GIVEN)/manifest.json ; @:
$(GIVEN)/manifest.json: FORCE | $(INSTALLED)
	@$(BIN)/python -m reordertools.experiment.stage $(GIVEN)

$(DATA)/%.conllu: $(GIVEN)/%.conllu $(GIVEN)/%.src $(call setting,PARSE_LANG STANZA_DIR)
	$(STEP) if test -s $<; then cp $< $@.part && mv $@.part $@; else $(call need,parse,stanza) && \
	  $(BIN)/reorder-parse --lang $(PARSE_LANG) $${STANZA_DIR:+--stanza-dir "$$STANZA_DIR"} \
	    -j $(THREADS) $(GIVEN)/$*.src -o $@; fi $(DONE)

ALIGN ?= $(BIN)/reorder-align --source $(GIVEN)/train.src --target $(GIVEN)/train.tgt -j $(THREADS) $(ALIGN_FLAGS) -o $@
$(DATA)/train.links: $(GIVEN)/train.links $(GIVEN)/train.src $(GIVEN)/train.tgt $(call setting,GIZA ALIGN_FLAGS)
	$(STEP) if test -s $<; then cp $< $@.part && mv $@.part $@; else $(ALIGN); fi $(DONE)

# Each source model has a folder with its text, orders and links. `original` is the text as given.
$(WORK)/original/%.src: $(GIVEN)/%.src
	@mkdir -p $(@D); cp $< $@.part && mv $@.part $@
$(WORK)/original/train.links: $(DATA)/train.links
	@mkdir -p $(@D); cp $< $@.part && mv $@.part $@

# The learned model uses trees if the corpus came with them or STANZA_DIR is set, and plain text if not.
$(WORK)/learned/%.input: $(GIVEN)/%.src $(GIVEN)/%.conllu $(GIVEN)/train.conllu $(call setting,STANZA_DIR) \
    $(if $(STANZA_DIR),$(DATA)/%.conllu)
	@mkdir -p $(@D); from=$<; \
	  if test -s $(GIVEN)/train.conllu -a -s $(GIVEN)/dev.conllu -a -s $(GIVEN)/test.conllu; then from=$(GIVEN)/$*.conllu; fi; \
	  cp $(if $(STANZA_DIR),$(DATA)/$*.conllu,$$from) $@.part && mv $@.part $@
$(WORK)/learned/model: $(WORK)/learned/train.input $(DATA)/train.links $(call setting,LEARN_FLAGS)
	$(STEP) $(BIN)/reorder-learn --source $< --links $(DATA)/train.links -j $(THREADS) $(LEARN_FLAGS) -o $@ $(DONE)

define source_rules
$(WORK)/$1/%.order: $2 $(call setting,SOURCE_FLAGS)
	$$(STEP) $(BIN)/reorder-source $3 $$(SOURCE_FLAGS) --format order --stats $$< -o $$@ $$(DONE)
$(WORK)/$1/%.src: $(WORK)/$1/%.order $(GIVEN)/%.src
	$$(STEP) $(BIN)/reorder-permute --order $$^ -o $$@ $$(DONE)
$(WORK)/$1/train.links: $(WORK)/$1/train.order $(DATA)/train.links
	$$(STEP) $(BIN)/reorder-permute --format links --order $$^ -o $$@ $$(DONE)
endef
$(eval $(call source_rules,limited,$(DATA)/%.conllu $(call setting,R),--model limited -R $(R)))
$(foreach model,full readoff collins,$(eval $(call source_rules,$(model),$(DATA)/%.conllu,--model $(model))))
$(eval $(call source_rules,learned,$(WORK)/learned/%.input $(WORK)/learned/model,--model $(WORK)/learned/model))

# The three filters on the training text, with a glimpse of what each did.
aligned = --source $(WORK)/$1/train.src --target $(GIVEN)/train.tgt --links $(WORK)/$1/train.links
aligned_files = $(WORK)/$1/train.src $(GIVEN)/train.tgt $(WORK)/$1/train.links
SHOWN := $(firstword $(filter $(SOURCE_MODELS),$(subst +, ,$(VARIANTS))))
GRAPH_TABLE := $(WORK)/filters/reordering-table.graph-msd-bidirectional-fe.gz

$(WORK)/filters/train.tuples: $(call aligned_files,original)
	$(STEP) $(BIN)/reorder-tuples $(call aligned,original) --stats -o $@ $(DONE)
$(GRAPH_TABLE): $(call aligned_files,original)
	$(STEP) $(BIN)/reorder-table $(call aligned,original) -j $(THREADS) -o $@ $(DONE)

filters: $(SHOWN:%=$(WORK)/%/train.src) $(WORK)/filters/train.tuples $(GRAPH_TABLE)
ifneq ($(SHOWN),)
	@echo; echo "== reorder-source --model $(SHOWN): $(WORK)/$(SHOWN)/train.src"
	@grep -sv '^+' $(WORK)/logs/$(SHOWN).train.order.log || true
	@awk -v after=$(WORK)/$(SHOWN)/train.src '(getline line < after) > 0 && line != $$0 \
	  { print "before: " $$0; print "after:  " line; if (++shown == 2) exit }' $(GIVEN)/train.src
endif
	@echo; echo "== reorder-tuples: $(WORK)/filters/train.tuples"
	@grep -sv '^+' $(WORK)/logs/filters.train.tuples.log; head -n 2 $(WORK)/filters/train.tuples
	@echo; echo "== reorder-table: $(GRAPH_TABLE)"
	@gzip -dc $(GRAPH_TABLE) | awk 'NF == 10 && ++seen % 20 == 0 && seen <= 60; END { print NR " lines" }'; echo

# A decoder's file sets SYSTEMS and REFERENCE, and makes $(SYSTEMS)/VARIANT/test.RUN.out.
include moses_integration/$(if $(MOSES),moses,ngram).mk

OUTPUTS := $(foreach variant,$(VARIANTS),$(RUNS:%=$(SYSTEMS)/$(variant)/test.%.out))
ORDERS := $(foreach variant,$(VARIANTS),$(WORK)/$(call source_of,$(variant))/test.order)

$(WORK)/original/test.order: $(GIVEN)/test.src
	@mkdir -p $(@D); awk -F '[ ]' '{ for (i = 0; i < NF; i++) printf "%s%d", i ? " " : "", i; print "" }' $< > $@

$(SYSTEMS)/scores.txt: $(OUTPUTS) $(ORDERS) $(REFERENCE) $(call setting,VARIANTS TUNINGS TOKENIZE)
	$(STEP) $(BIN)/reorder-compare --tokenize $(TOKENIZE) --reference $(REFERENCE) --runs $(TUNINGS) \
	  $(VARIANTS:%=--name %) --source $(GIVEN)/test.src $(ORDERS:%=--order %) --html $(SYSTEMS)/report.html \
	  $(OUTPUTS) -o $@ $(DONE)

compare: $(SYSTEMS)/scores.txt $(filter filters,$(MAKECMDGOALS)) | $(if $(filter-out all,$(MAKECMDGOALS)),,filters)
	@echo; echo "== The report is $(SYSTEMS)/report.html"; cat $<
