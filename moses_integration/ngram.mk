# The recipe's steps with the built-in N-gram system as the decoder.

# A pair is cut into tuples in one way only, so more links serve better than the aligner's few and sure ones.
ALIGN_FLAGS ?= --heuristic grow-diag-final-and
DECODER_FLAGS ?=
TUNE_FLAGS ?=
TRAIN_FLAGS ?=

SYSTEMS := $(WORK)/ngram
REFERENCE := $(GIVEN)/test.tgt

ifdef GIZA
$(error GIZA++ is run by Moses's scripts; set MOSES too, or leave out GIZA to use the built-in aligner)
endif

# Each tuning has a copy of the model, since tuning changes its weights.
define variant_rules
$(SYSTEMS)/$1/model/model.json: $(call aligned_files,$2) $(call setting,LM_ORDER TRAIN_FLAGS)
	$$(STEP) $(foreach table,$(call tables_of,$1),$(BIN)/reorder-table $(call aligned,$2) --model $(table) \
	    -j $(THREADS) -o $(SYSTEMS)/$1/reordering-table.$(table).gz &&) \
	  $(BIN)/reorder-ngram train $(call aligned,$2) --lm-order $(LM_ORDER) -j $(THREADS) --model $$(@D) \
	    $(foreach table,$(call tables_of,$1),--reordering-table $(SYSTEMS)/$1/reordering-table.$(table).gz) \
	    $$(TRAIN_FLAGS) $$(DONE)
$(SYSTEMS)/$1/tuned.%: $(SYSTEMS)/$1/model/model.json $(WORK)/$2/dev.src $(GIVEN)/dev.tgt \
    $(call setting,DECODER_FLAGS TUNE_FLAGS)
	$$(STEP) rm -rf $$(@D)/model.$$* && cp -R $$(@D)/model $$(@D)/model.$$* && \
	  $(BIN)/reorder-ngram tune --model $$(@D)/model.$$* --source $(WORK)/$2/dev.src --reference $(GIVEN)/dev.tgt \
	    --seed $$* -j $(THREADS) $$(DECODER_FLAGS) $$(TUNE_FLAGS) && touch $$@ $$(DONE)
$(SYSTEMS)/$1/test.%.out: $(SYSTEMS)/$1/tuned.% $(WORK)/$2/test.src
	$$(STEP) $(BIN)/reorder-ngram translate --model $$(@D)/model.$$* -j $(THREADS) $$(DECODER_FLAGS) \
	  $(WORK)/$2/test.src -o $$@ $$(DONE)
endef

$(foreach variant,$(sort $(VARIANTS)),$(eval $(call variant_rules,$(variant),$(call source_of,$(variant)))))
