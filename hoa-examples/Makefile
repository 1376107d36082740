# Learns every example and has Spot check it against its reference. Safe under `make -j`.
#
#   make                                  with dpainf and autfilt from PATH
#   make DPAINF=../target/release/dpainf FLAGS='--algorithm dpainf'

DPAINF ?= dpainf
AUTFILT ?= $(if $(shell command -v autfilt),autfilt,../scripts/autfilt)
FLAGS ?=
BUILD ?= build

EXAMPLES := $(basename $(wildcard *.txt))

.PHONY: all clean FORCE
.SECONDARY:

all: $(EXAMPLES:%=$(BUILD)/%.verified)

# `-o` writes atomically, so an interrupted run leaves no half-written target.
$(BUILD)/%.hoa: %.txt $(BUILD)/command $(shell command -v $(DPAINF))
	$(DPAINF) learn $(FLAGS) $< -o $@

$(BUILD)/%.verified: $(BUILD)/%.hoa %.hoa
	$(AUTFILT) -q --equivalent-to $*.hoa $<
	@touch $@

# Changes when the learner or its flags do.
$(BUILD)/command: FORCE
	@mkdir -p $(BUILD)
	@echo '$(DPAINF) $(FLAGS)' | cmp -s - $@ || echo '$(DPAINF) $(FLAGS)' > $@

clean:
	rm -rf $(BUILD)
