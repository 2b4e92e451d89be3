# `make clean-experiment` deletes the experiment in WORK.
# WORK may hold a user's own files too, so only the names that the recipe writes are deleted.

PARTS := train dev test
SOURCE_MODELS := limited full readoff collins learned like
parts_in = $(foreach part,$(PARTS),$(addprefix $(WORK)/$1/$(part).,$2))

# A system's folder is known by the log of the step that made it.
logged = $(patsubst $(WORK)/logs/$1.%.$2.log,$(WORK)/$1/%,$(wildcard $(WORK)/logs/$1.*.$2.log))
SYSTEM_FOLDERS = $(call logged,ngram,model.model.json) $(call logged,moses,moses.ini) $(call logged,moses,trained) \
  $(if $(wildcard $(WORK)/moses/giza/train.src),$(WORK)/moses/giza)
STEP_FOLDERS := given data $(SOURCE_MODELS) filters ngram moses

EXPERIMENT = $(wildcard $(SYSTEM_FOLDERS) $(GIVEN)/manifest.json $(GIVEN)/raw \
  $(addprefix $(WORK)/system/,system.json decoder preorderer.model stanza truecaser.src.json truecaser.tgt.json) \
  $(call parts_in,given,src tgt links conllu) $(DATA)/trial.conllu \
  $(call parts_in,data,conllu) $(DATA)/train.links \
  $(foreach model,original $(SOURCE_MODELS),$(call parts_in,$(model),src order input) $(WORK)/$(model)/train.links) \
  $(WORK)/learned/model $(WORK)/like/model \
  $(WORK)/filters/train.tuples $(WORK)/filters/reordering-table.graph-msd-bidirectional-fe.gz \
  $(call parts_in,moses,tgt) $(WORK)/moses/lm.bin \
  $(foreach decoder,ngram moses,$(WORK)/$(decoder)/scores.txt $(WORK)/$(decoder)/report.html) \
  $(addprefix $(WORK)/settings/,$(RECIPE_SETTINGS) VARIANTS DECODER LEARN_FROM) \
  $(STEP_FOLDERS:%=$(WORK)/logs/%.*.log))

.PHONY: clean-experiment
clean-experiment:
	$(if $(word 2,$(WORK)),$(error clean-experiment cannot take a WORK with spaces; delete that folder by hand))
	@test -f $(GIVEN)/manifest.json || \
	  { echo "There is no experiment in $(WORK); give its WORK, or its CORPUS, SRC and TGT." >&2; exit 1; }
	@for path in $(patsubst %,'%',$(subst ','\'',$(filter $(WORK)/%,$(EXPERIMENT)))); do \
	  echo "deleting $$path"; rm -rf "$$path" || exit; done
	@rmdir $(addprefix $(WORK)/,original settings logs system $(STEP_FOLDERS)) $(WORK) 2> /dev/null; \
	  test ! -d $(WORK) || echo "keeping the rest of $(WORK), which the recipe does not know as its own"
