# The recipe's steps with Moses as the decoder.

ALIGN_FLAGS ?=
DECODER_FLAGS ?= -search-algorithm 1 -cube-pruning-pop-limit 200 -stack 200
# On a small dev set the last round can be far worse than an earlier one, so the best is kept.
TUNE_FLAGS ?= --batch-mira --nbest 50 --maximum-iterations 6 --return-best-dev
TRAIN_FLAGS ?=

SYSTEMS := $(WORK)/moses
REFERENCE := $(SYSTEMS)/test.tgt
HERE := $(abspath $(SYSTEMS))
ifneq ($(words $(HERE) $(MOSES)),2)
$(error Moses's tuning cannot work under a path with spaces; set WORK and MOSES to paths without them)
endif
MOSES_DIR := $(abspath $(wildcard $(MOSES)))
ifeq ($(wildcard $(MOSES_DIR)/bin/moses),)
$(error $(MOSES)/bin/moses does not exist; set MOSES to the top folder of a compiled Moses)
endif
TRAIN_MODEL = $(BIN)/python -m reordertools.moses.train_model --moses $(MOSES_DIR) -f src -e tgt -cores $(THREADS)
DECODE = -threads $(THREADS) -v 0 $(DECODER_FLAGS)

# Moses gives these characters meanings of its own. Text that is escaped already stays as it is.
ESCAPE = sed -e 's/|/\&\#124;/g; s/</\&lt;/g; s/>/\&gt;/g; s/\[/\&\#91;/g; s/\]/\&\#93;/g'
escape = @mkdir -p $(@D); $(ESCAPE) $< > $@.part && mv $@.part $@

ifdef GIZA
ALIGN = rm -rf $(SYSTEMS)/giza && mkdir -p $(SYSTEMS)/giza && \
  for side in src tgt; do $(ESCAPE) $(GIVEN)/train.$$side > $(SYSTEMS)/giza/train.$$side; done && \
  $(TRAIN_MODEL) -root-dir $(SYSTEMS)/giza -corpus $(SYSTEMS)/giza/train -external-bin-dir "$$GIZA" -last-step 2 && \
  $(BIN)/reorder-align --source $(SYSTEMS)/giza/train.src --target $(SYSTEMS)/giza/train.tgt \
    --giza $(SYSTEMS)/giza/giza.tgt-src/tgt-src.A3.final.gz $(SYSTEMS)/giza/giza.src-tgt/src-tgt.A3.final.gz -o $@
endif

$(SYSTEMS)/%.tgt: $(GIVEN)/%.tgt
	$(escape)

$(SYSTEMS)/lm.bin: $(SYSTEMS)/train.tgt $(call setting,LM_ORDER)
	$(STEP) $(BIN)/reorder-lm --order $(LM_ORDER) $< -o $@.arpa && \
	  $(MOSES_DIR)/bin/build_binary $@.arpa $@.part && rm $@.arpa && mv $@.part $@ $(DONE)

# Variants with the same source text share one phrase table.
define text_rules
$(SYSTEMS)/text.$1/%.src: $(WORK)/$1/%.src
	$$(escape)
$(SYSTEMS)/text.$1/trained: $(SYSTEMS)/text.$1/train.src $(SYSTEMS)/train.tgt $(WORK)/$1/train.links \
    $(call setting,TRAIN_FLAGS)
	$$(STEP) rm -rf $$(@D)/model && cp $(SYSTEMS)/train.tgt $(WORK)/$1/train.links $$(@D) && \
	  $(TRAIN_MODEL) $(call corpus_flags,$1) -root-dir $$(@D) -first-step 4 -last-step 6 $$(TRAIN_FLAGS) && \
	  rm -f $$(@D)/model/extract.* && touch $$@ $$(DONE)
endef
corpus_flags = -corpus $(SYSTEMS)/text.$1/train -alignment-file $(SYSTEMS)/text.$1/train -alignment links

define variant_rules
$(SYSTEMS)/$1/moses.ini: $(SYSTEMS)/text.$2/trained $(SYSTEMS)/lm.bin
	$$(STEP) $(TRAIN_MODEL) $(call corpus_flags,$2) -model-dir $$(@D) -first-step 7 \
	  -phrase-translation-table $(SYSTEMS)/text.$2/model/phrase-table -lm 0:$(LM_ORDER):$(HERE)/lm.bin:8 \
	  -reordering $(subst $() ,$(comma),$(call tables_of,$1)) $$(TRAIN_FLAGS) $$(DONE)
$(SYSTEMS)/$1/filtered.ini: $(SYSTEMS)/$1/moses.ini $(SYSTEMS)/text.$2/dev.src $(SYSTEMS)/text.$2/test.src
	$$(STEP) rm -rf $$(@D)/filtered && cat $$(filter %.src,$$^) > $$(@D)/dev-and-test.src && \
	  $(MOSES_DIR)/scripts/training/filter-model-given-input.pl $(HERE)/$1/filtered $$< $$(@D)/dev-and-test.src && \
	  cp $$(@D)/filtered/moses.ini $$@.part && mv $$@.part $$@ $$(DONE)
$(SYSTEMS)/$1/tuned.%.ini: $(SYSTEMS)/$1/filtered.ini $(SYSTEMS)/dev.tgt $(call setting,DECODER_FLAGS TUNE_FLAGS)
	$$(STEP) rm -rf $$(@D)/tuning.$$* && $(MOSES_DIR)/scripts/training/mert-moses.pl \
	  $(HERE)/text.$2/dev.src $(HERE)/dev.tgt $(MOSES_DIR)/bin/moses $(HERE)/$1/filtered.ini \
	  --working-dir $(HERE)/$1/tuning.$$* --mertdir $(MOSES_DIR)/bin --no-filter-phrase-table \
	  --batch-mira-args "-r $$*" --decoder-flags "$(DECODE)" $$(TUNE_FLAGS) && \
	  cp $$(@D)/tuning.$$*/moses.ini $$@.part && mv $$@.part $$@ $$(DONE)
$(SYSTEMS)/$1/test.%.out: $(SYSTEMS)/$1/tuned.%.ini $(SYSTEMS)/text.$2/test.src
	$$(STEP) $(MOSES_DIR)/bin/moses $(DECODE) -f $$< < $(SYSTEMS)/text.$2/test.src > $$@.part && \
	  mv $$@.part $$@ $$(DONE)
endef

$(foreach model,original $(SOURCE_MODELS),$(eval $(call text_rules,$(model))))
$(foreach variant,$(sort $(VARIANTS)),$(eval $(call variant_rules,$(variant),$(call source_of,$(variant)))))
